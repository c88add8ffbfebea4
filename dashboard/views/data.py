"""The Data page: users' own tables in."""

from dashboard.session import workspace
from dashboard.views import importing


def show() -> None:
    importing.show(workspace())
