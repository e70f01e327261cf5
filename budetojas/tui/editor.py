"""A line of text being typed."""

from dataclasses import dataclass

from budetojas.basics.user_input import TEXT_LIMIT


@dataclass
class Editor:
    text: str = ""
    cursor: int = 0

    def set(self, text: str) -> None:
        self.text, self.cursor = text, len(text)

    def insert(self, text: str) -> None:
        """Pasted lines are joined, so none is lost. One character too many is kept, to refuse."""
        if len(text) > 1:
            text = " ".join(text.split())
        text = text[: max(0, 2 * TEXT_LIMIT + 1 - len(self.text))]
        self.text = self.text[: self.cursor] + text + self.text[self.cursor :]
        self.cursor += len(text)

    def press(self, key: str) -> bool:
        """Applies an editing key. False if it is not one."""
        before, after = self.text[: self.cursor], self.text[self.cursor :]
        match key:
            case "backspace":
                before = before[:-1]
            case "delete":
                after = after[1:]
            case "ctrl+w":
                before = before[: before.rstrip().rfind(" ") + 1]
            case "ctrl+u":
                before = ""
            case "left":
                before, after = before[:-1], before[-1:] + after
            case "right":
                before, after = before + after[:1], after[1:]
            case "home" | "ctrl+a":
                before, after = "", self.text
            case "end" | "ctrl+e":
                before, after = self.text, ""
            case _:
                return False
        self.text, self.cursor = before + after, len(before)
        return True
