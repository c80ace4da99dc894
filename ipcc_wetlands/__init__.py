"""National greenhouse gas inventories of coastal wetlands."""
