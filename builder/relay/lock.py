"""logs/mail.lock. The process that holds it mails for all."""

from pathlib import Path

from filelock import FileLock, Timeout

from builder.system.files import NOT_FOR_OTHERS, logs_folder


class MailLock:
    def __init__(self, content: Path) -> None:
        self._folder = logs_folder(content)
        self._lock = FileLock(self._folder / "mail.lock", thread_local=False)

    def take(self) -> bool:
        """False if another process has it. It never waits."""
        try:
            if not self._lock.is_locked:
                self._folder.mkdir(NOT_FOR_OTHERS, exist_ok=True)
                self._lock.acquire(blocking=False)
        except Timeout:
            return False
        except OSError:
            pass  # without the lock a mail may go twice, which is better than never
        return True

    def release(self) -> None:
        self._lock.release()
