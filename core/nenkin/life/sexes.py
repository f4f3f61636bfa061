"""The words for the sexes, by which tables and members are told apart."""

from nenkin.words import Choices

SEXES = Choices("sex", {"male": ("男性", "男", "男子", "m", "man"), "female": ("女性", "女", "女子", "f", "woman")})
STANDARD_SEX_CODES = {"1": "male", "2": "female"}
"""Those of JIS X 0303 and ISO/IEC 5218."""
