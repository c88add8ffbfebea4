"""A server without its pages. A new one is a restart."""

from dashboard.work.jobs import Watcher
from dashboard.work.keeper import Keeper
from engine.formats.document import Document
from engine.market import edits
from tests.markets import game

MARKET = game([(0, 0), (10, 0), (20, 0)], [5, 1, 1])


class Server(Keeper):
    def visit(self, address=None, browser="ann", opening=Document(MARKET)):  # noqa: B008 - immutable
        tab = self.tab_at(address, Watcher(lambda: not hasattr(tab, "closed"), browser), lambda: opening)
        self.keep(tab)
        return tab

    def add_client(self, tab, x=1):
        tab.own.edit(edits.add(tab.own.scenario, "clients", x, 1))
        self.round()


def clients(tab):
    return len(tab.own.scenario.clients)
