"""The catalog's rows for the leader-follower game."""

from engine.catalog.entries import Method, Model

CENTROID = Model(
    name="centroid",
    title="Leader and follower",
    question="Where should we open, knowing that a rival will answer?",
    objective="Demand kept",
    reads=lambda scenario: (
        ("clients",) if scenario.settings("centroid").space == "plane" else ("clients", "sites", "distances")
    ),
    methods=(
        Method(
            "auto",
            "Best search",
            "Nudges one facility at a time, lets the follower answer, and accepts ever fewer setbacks as time "
            "runs out (simulated annealing). On the plane it aims for clients, the lines between them and "
            "their crossings, where the best positions lie.",
            code="auto",
            seconds=3,
        ),
    ),
)
