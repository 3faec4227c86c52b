"""Words where a list of problems starts: a title, or its first line gone bad?"""

import re

_FAILURE = (
    r'(?i)"?(n/?a|nan|null|none|nil|missing|unknown|undefined|invalid|bad|corrupt(ed)?)"?'
    r"|\W*+(\w+(?-i:Error|Exception)|(fatal )?error|exception|traceback)\b.*"
    r"|\W*+(failed|timeout|timed out|garbage|junk|oops)\b.*"
    r"|(.* )?(not an?|no) (valid )?(sudoku|puzzle|grid|problem)\b.*"
    r"|(.* )?not (valid )?json\b.*"
    r"|\W*+(bad|broken|corrupt(ed)?|invalid) (line|row|entry|record|input|puzzle)\W*+"
)


def reports_failure(text: str) -> bool:
    """Whether a program or a person left these words in place of a problem."""
    return re.fullmatch(_FAILURE, text[:200]) is not None


def skipped_as_title(text: str) -> str:
    return f"skipped as a title, so no answer stands for it: {text!r:.40}"
