"""Finds the problems in a site's own layouts, for `hayami check`."""

from builder.pipeline.content import Content
from builder.pipeline.content_reader import ContentReader
from builder.pipeline.pages import page_groups, whole_views
from builder.pipeline.rendering import GroupRenderer
from builder.problems import Problem
from builder.problems.language import Text
from builder.sources.folder import FileRole
from builder.sources.sorting import look_problems, of_role
from builder.system.workers import Workers

_TRYING = Text("Trying the layouts", "レイアウトの確認")


def try_layouts(reader: ContentReader, content: Content, workers: Workers) -> set[Problem]:
    """Renders every page, and writes none."""
    if not of_role(content.files, FileRole.OVERRIDE):
        return set()
    now = content.context.now
    renderer = GroupRenderer.of(content.site, now, reader.cache, charts=False, pdfs=False)
    views = whole_views(page_groups(content, now), reader, content)
    rendered = workers.map(_TRYING, renderer.render, views, 40)
    of_groups = (problem for group in rendered for problem in group.problems)
    return {*of_groups, *look_problems(content.files)}
