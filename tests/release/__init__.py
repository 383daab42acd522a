"""What has been released, and so what must keep working. Never edit the files of a release.

first/ is commit 28774af, second/ is commit 5598bc5, and third/ is commit d6f4c4e. In each, content/
is its demonstration or a part of it, site.tar.xz is what it built from that with
`build --no-browser --now 2026-07-10T15:00`, and commands.json lists its commands with their flags
and kinds.

layouts.tar.xz holds its layouts/, as a site that copied them has them.

first/fetched/ is what its fetch left in the content folder. second/left/ is what its desk, its fetch
and its heartbeat then left in the site's folder: a draft and a dropped telegram, neither issued, and
a feed that announced a telegram of 桜川, did not deliver it, and then stopped answering.

third/content/ is as invented as the others, but nothing in it is marked as a sample, since a sample
is never mailed. Its site holds the standby.json, records.json and source.json that catch-up reads.
third/left/ is what that office then had, after working with stand-ins on loopback:

- catch-up copied 桜川's second bulletin from a standby.
- fetch kept a telegram of 新錦川, which it does not follow and which warns 岩国市 and 和木町. It
  downloaded one of 庄内川, and refused it for a rainfall of 約120.
- Staff set up mail, listed two recipients on the desk, and typed a 水防警報 and a private report.
- A build printed the report, and notify mailed both records to 見本市. The mail server refused the
  水防警報 for 見本警察署, which is still owed it. The desk logged 見本市's receipt.
"""
