"""What the warnings that go by stages have in common."""

from collections.abc import Iterator
from typing import TYPE_CHECKING, ClassVar, Self

from builder.model import kind_faults
from builder.model.occasion import Occasion, Proposal, Question
from builder.model.record import MailSection, Record
from builder.model.stages import BLANK, LIFTED
from builder.problems import Fault


class StagedRecord(Record):
    """A warning that is in force from its first stage until `LIFTED`.

    A kind gives its `STAGES`, and declares `stage` and `instructions` where its form has them.
    """

    ASKS: ClassVar[tuple[Question, ...]] = (Question.STAGE,)
    CAN_BE_LIFTED = True
    QUOTED: ClassVar[tuple[str, ...]] = ()  # keys that are printed only in an instruction's blank

    if TYPE_CHECKING:
        stage: str = ""
        instructions: tuple[int | str, ...] = ()

    @property
    def in_force(self) -> bool:
        return self.stage != LIFTED

    @property
    def stage_name(self) -> str:
        return self.STAGES[self.stage].name if self.stage else ""

    @property
    def gravity(self) -> int:
        return self.STAGES[self.stage].gravity if self.stage else 0

    @property
    def summary(self) -> str:
        return "".join(text for _, text in self.numbered)

    @property
    def standard_instructions(self) -> tuple[str, ...]:
        return self.STAGES[self.stage].instructions if self.stage else ()

    @property
    def chosen_sentences(self) -> list[str]:
        """The standard instructions that it gives, with their blanks still open."""
        standard = enumerate(self.standard_instructions, 1)
        return [sentence for number, sentence in standard if number in self.instructions]

    @property
    def blanks(self) -> dict[str, str]:
        """The words for each blank of the standard instructions. Empty where the record has none."""
        return {"area_name": self.area_name}

    @property
    def numbered(self) -> list[tuple[int, str]]:
        """Numbered as on the form, where free sentences follow the standard ones."""
        standard = self.standard_instructions
        numbers = sorted({number for number in self.instructions if isinstance(number, int)})
        fixed = [(number, standard[number - 1].format_map(self.blanks)) for number in numbers]
        free = [text for text in self.instructions if isinstance(text, str)]
        return [*fixed, *enumerate(free, len(standard) + 1)]

    @property
    def printed_blanks(self) -> set[str]:
        return set(BLANK.findall("".join(self.chosen_sentences)))

    def faults(self) -> Iterator[Fault]:
        standard = self.standard_instructions
        for index, number in enumerate(self.instructions):
            if isinstance(number, str):
                continue
            if not 1 <= number <= len(standard):
                yield kind_faults.no_such_instruction(index, number, len(standard))
                continue
            for key in BLANK.findall(standard[number - 1]):
                if not self.blanks[key]:
                    yield kind_faults.blank_not_filled(index, number, key, self.label_of(key))

    def unprinted(self) -> Iterator[Fault]:
        for key in self.QUOTED:
            if getattr(self, key) not in (None, "") and key not in self.printed_blanks:
                yield kind_faults.in_no_instruction(key, self.label_of(key))

    def derived(self) -> dict[str, object]:
        return {"instructions": [{"number": n, "text": text} for n, text in self.numbered]}

    def mail_message(self) -> Iterator[MailSection]:
        yield "発表", [sentence for _, sentence in self.numbered]

    def carried_on(self, occasion: Occasion[Self]) -> dict[str, object]:
        """A new stage keeps those of the chosen sentences that it has too. 解除 keeps nothing."""
        stage = self.stage_key(occasion.stage) or self.stage
        if stage == LIFTED:
            return {}
        carried = super().carried_on(occasion)
        if "instructions" in carried and stage != self.stage:
            sentences = enumerate(self.STAGES[stage].instructions, 1)
            shared = {number for number, text in sentences if text in self.chosen_sentences}
            carried["instructions"] = sorted({*shared, *self.STAGES[stage].usual})
        if occasion.stage:
            carried.pop("stage", None)
        return carried

    @classmethod
    def proposal(cls, occasion: Occasion[Self]) -> Proposal:
        stage = cls.STAGES.get(cls.stage_key(occasion.stage))
        usual = stage.usual if stage else ()
        fresh = Proposal({"stage": occasion.stage, "instructions": usual or ""})
        general = super().proposal(occasion)
        return fresh.adding(general.keys, *general.remarks)
