"""What users hand in, and how it becomes settings: controls, links, lessons and eigenvalue files."""
