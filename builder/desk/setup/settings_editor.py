"""The editor of one page of site.yaml.

Every account on the machine can reach the desk, so a command has no label, and no form shows or sets one.
"""

from dataclasses import replace

from builder.desk.forms.editor import UnsavedError
from builder.desk.forms.form import Form, shown_keys
from builder.desk.forms.remarks import Remark, field_at
from builder.desk.forms.trees import Tree, keys_in, switched_on
from builder.desk.setup.editing import ContentEditor, file_of
from builder.drafting.yaml_edits import rewritten
from builder.imports.new_site import SETTINGS
from builder.model.labels import Control, SetupPage, labels
from builder.model.site import LANGUAGES, Settings
from builder.pipeline.files import parse_file
from builder.relay.smtp import mail_faults
from builder.sources.folder import FileRole
from builder.sources.text import decode
from builder.sources.yaml_files import shape_keys
from builder.system.cache import unpack

_SWITCHES = {
    key: shape_keys(Settings)[key]
    for key, label in labels(Settings).items()
    if label.control is Control.SWITCH
}
_BESIDES_ENGLISH = {tag: name for tag, name in LANGUAGES.items() if tag != "en"}
_HAS_COMMAND = "コマンド（heartbeat.command）があるため、ここでは止められません。サーバーの担当者に、site.yaml から消してもらってください。"


class SettingsEditor(ContentEditor):
    def __init__(self, page: SetupPage) -> None:
        keys = [key for key in shown_keys(Settings) if labels(Settings)[key].page is page]
        name = file_of(FileRole.SETTINGS)
        super().__init__(Settings, keys, name or "site.yaml", "" if name else SETTINGS)

    def _form(self, tree: Tree) -> Form:
        return replace(super()._form(tree), choices={"languages": _BESIDES_ENGLISH})

    def _editable(self, tree: Tree) -> Tree:
        editable = super()._editable(tree)
        for key, shape in _SWITCHES.items():
            if isinstance(group := editable.get(key), dict):
                shown = {name: group[name] for name in shown_keys(shape) if group.get(name)}
                editable[key] = shown or switched_on(shape)
        return editable

    def _rewritten(self, whole: Tree) -> str:
        text, editable = decode(self._data), self._editable(self._stored)
        for key in _SWITCHES.keys() & editable.keys():
            stored = self._stored[key]
            commands = {k: v for k, v in keys_in(stored).items() if k not in labels(_SWITCHES[key])}
            if whole[key] == editable[key]:
                whole[key] = stored
            elif whole[key]:
                whole[key] = whole[key] | commands
            elif any(commands.values()):
                raise UnsavedError(Remark(key, _HAS_COMMAND))
            elif stored == {}:
                # `rewritten` takes `fetch: {}` for blank already, so it is given a key to lose.
                text = rewritten(text, self._stored | {key: editable[key]})
        return rewritten(text, whole)

    def _refusals(self, form: Form, data: bytes) -> list[Remark]:
        """No build stops for these, but no mail would go."""
        settings: Settings = unpack(parse_file(self._name, data).parsed).value
        if not (settings.mail and "mail" in self._keys):
            return []
        return [
            Remark(field_at(form, fault.key_path), fault.form_wording or fault.text.ja)
            for fault in mail_faults(settings.mail)
        ]
