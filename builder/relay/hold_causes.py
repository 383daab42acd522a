"""Why a mail is held. The log gives these as the cause of a refusal."""

from builder.problems.language import Text

BUILD_REFUSED = Text(
    "This record lowers a level, and the site cannot be built with it, so its mail is held.\nCorrect the errors that hayami check lists. The mail then goes by itself.",
    "レベルを下げる発表ですが、サイトを作成できていないため、メールを保留しています。\nhayami check が示すエラーを直してください。直れば、自動で送ります。",
)
HOST_IS_AHEAD = Text(
    "The public site has a record that this office has not seen, and this one would lower a level, so its mail is held.\nRun hayami catch-up, and check which is the newest.",
    "公開サイトに、この事務所にない発表があります。この発表はレベルを下げるため、メールを保留しています。\nhayami catch-up で取り込み、どちらが最新かを確かめてください。",
)
HIGHER_IN_DOUBT = Text(
    "The site shows a higher level, from a record that is missing or out of order, so this mail is held.\nRestore that record, or correct the serials and times. hayami check says which.",
    "なくなった発表か、番号と日時の合わない発表により、サイトはもっと高いレベルを示しています。このため、メールを保留しています。\nその発表を戻すか、番号と日時を直してください。どの発表かは hayami check で分かります。",
)
HOLD_CAUSES = BUILD_REFUSED, HOST_IS_AHEAD, HIGHER_IN_DOUBT
