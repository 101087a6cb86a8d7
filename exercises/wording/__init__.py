"""What a student reads: phrases from the catalogues, and the statement of a problem."""

from exercises.wording.text import DEFAULT_LANGUAGE, Text, catalogue, languages, say

__all__ = ["DEFAULT_LANGUAGE", "Text", "catalogue", "languages", "say"]
