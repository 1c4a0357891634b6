"""The page that says how fragile the present run is."""
