"""An office's site, and its copy in publish_folder."""

from builder.output.served_folder import ServedFolder
from builder.system.clock import Clock
from tests.office import snapshot


def copy(office, served):
    served.mkdir(exist_ok=True)
    ServedFolder(served, office.content, office.out, Clock()).copy_site()


def public_files(folder):
    return {path: data for path, data in snapshot(folder).items() if ".hayami" not in path}
