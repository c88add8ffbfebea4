"""The five papers."""

CENTROID = (
    "I. Davydov, Yu. Kochetov and E. Carrizosa, “VNS heuristic for the (r|p)-centroid problem on the plane”, "
    "Electronic Notes in Discrete Mathematics, 2012."
)
DOUBLE_VNS = (
    "Z. Diakova and Yu. Kochetov, “A double VNS heuristic for the facility location and pricing problem”, "
    "Electronic Notes in Discrete Mathematics 39, 2012."
)
HYBRIDS = (
    "Yu. Kochetov, A. Panin and A. Plyasunov, “Comparison of metaheuristics for the bilevel facility location and "
    "mill pricing problem”, Journal of Applied and Industrial Mathematics 9(3), 2015."
)
DESIGN = (
    "T. Levanova and A. Gnusarev, “Simulated annealing for competitive p-median facility location problem”, "
    "Journal of Physics: Conference Series 1050, 012044, 2018."
)
ROUTING = (
    "M. Setak, M. Sadeghi-Dastaki and H. Karimi, “Investigating zone pricing in a location-routing problem using a "
    "variable neighborhood search algorithm”, International Journal of Engineering, 2015."
)
