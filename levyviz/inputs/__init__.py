"""What users enter, and how it becomes settings: controls, links and eigenvalues."""
