"""Lesson files: how they are read, and the course that they form."""
