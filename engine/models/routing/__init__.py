"""A price, a depot and routes for each zone: zone pricing in a location-routing problem."""
