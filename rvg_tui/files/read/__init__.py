"""Reading users' data, whatever wrote them."""
