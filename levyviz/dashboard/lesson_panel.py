"""The lesson beside the figures."""

from markupsafe import Markup

from ..typeset import macros
from .feature import Feature
from .user_settings import UserSettings


class LessonPanel(Feature):
    def __init__(self, user: UserSettings) -> None:
        self._user = user

    def regions(self) -> dict[str, Markup]:
        course, s = self._user.course, self._user.settings
        step = course.step(s)
        return {"lesson": macros("lesson.html").lesson(course, s, step) if step else Markup()}
