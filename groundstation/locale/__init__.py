"""What the user reads, in English and Indonesian, with each one's number and date forms. Imports only `errors`."""

from groundstation.locale.language import LANGUAGES, Language, load_language

__all__ = ["LANGUAGES", "Language", "load_language"]
