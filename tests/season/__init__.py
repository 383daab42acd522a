"""A flood season on a fake clock, through the real watcher with its default settings.

Pages are left blank, so a reader is judged by status.json and the heartbeat. Each kind of trouble
comes once a week, and so does a duet of two offices (duet.py). A season fails on a minute that is
wrong with no doubt shown, on a doubt or alert with no trouble behind it, on a body whose last mail
is stale (mail_judge.py), and if the watcher's objects or open files grow. CI runs one day of one
seed, and `python run.py season 1 7` plays the whole of seed 7.

Only telegrams of the last three days are lost in a season. An older one that is lost together with
.hayami-fetch.json cannot be had again, and its area stays in doubt.
"""
