"""Whether a drill that was just sent can be seen at the public address. No revision covers a drill."""

from builder.doctor.findings import Finding, failed
from builder.hosting.public import MOST_BYTES, UNCACHED
from builder.model.site import Settings
from builder.output.site_folder import SiteFolder
from builder.problems import HayamiError
from builder.problems.language import Text
from builder.system.network import Network


def the_drill(network: Network, settings: Settings, site: SiteFolder, folder: str) -> Finding:
    """Compares the drill's data and not its page, since a host may alter HTML."""
    subject, source = Text("Drill", "訓練"), f"{folder}source.json"
    try:
        network.get(settings.address(folder), MOST_BYTES, UNCACHED)
        if network.get(settings.address(source), MOST_BYTES, UNCACHED).body != site.read(source):
            raise HayamiError("the public site shows something else.", "違う内容が出ています。")
    except HayamiError as failure:
        return failed(
            subject,
            failure,
            "Check that base_url is where the site is sent to.",
            "公開するアドレスと、送り先が合っているかを確かめてください。",
        )
    return Finding(
        subject, True, Text("it is on the public site.", "公開サイトに出ていることを確かめました。")
    )
