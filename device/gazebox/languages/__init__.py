"""The patient's language, from one TOML file each: alphabet, voice, care phrases and wording.

    language = language_of(table)                       # the whole settings file
    language.translate("Look at {name}.", name="fan")   # the English is the key, and the fallback

The page has the same as `t("Look at {name}.", { name })`. Nothing is read until it is asked for.
"""

from ._language import ENGLISH, SHIPPED, Language, language_of

__all__ = ["ENGLISH", "SHIPPED", "Language", "language_of"]
