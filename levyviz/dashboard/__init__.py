"""The page, as a Panel app. docs/architecture.md follows one slider move through these modules."""

from .session import create_page

__all__ = ["create_page"]
