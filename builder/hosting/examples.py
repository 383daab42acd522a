"""The lines of site.yaml for hosts that need a command, as docs/tasks/hosting.md gives them."""

COMMAND_EXAMPLES = {
    "SSH（rsync）": """\
publish_command: rsync -r --checksum --chmod=ugo=rwX --delay-updates --delete-after --exclude="/.*" --exclude=/web.config --exclude=/_headers --exclude=/CNAME site/ web:/var/www/flood/
heartbeat:
  command: rsync --checksum --chmod=ugo=rwX site/heartbeat.json web:/var/www/flood/""",
    "Netlify": "publish_command: netlify deploy --prod --no-build --dir site",
    "Cloudflare Pages": "publish_command: wrangler pages deploy site --project-name flood --branch main",
}
