"""Results to take away: finished numbers, CSV, pictures, a snippet and a handout."""
