"""The leader and the follower: the (r|p)-centroid problem."""
