"""Sphinx's settings. build.py gathers the pages that they apply to."""

import re

from docutils import nodes
from docutils.utils.math.latex2mathml import tex2mathml

from panelroots import __version__

project, release = "panelroots", __version__
extensions = ["myst_parser", "numpydoc", "sphinx.ext.autodoc", "sphinx.ext.autosummary"]
myst_enable_extensions = ["dollarmath", "html_image"]
myst_dmath_allow_digits = myst_dmath_allow_space = False
myst_heading_anchors = 4
default_role = "py:obj"
smartquotes = False  # so that option values can be copied
autodoc_member_order = "groupwise"
autodoc_typehints = "none"
autosummary_generate = False
numpydoc_show_class_members = False
toc_object_entries_show_parents = "hide"
html_theme = "furo"
html_title = f"panelroots {release}"
html_show_copyright = html_copy_source = False
html_static_path, html_css_files = ["static"], ["site.css"]
html_math_renderer = "mathml"


def _spelled_out(tex):
    """docutils sets the subscript of an accented letter beneath it, a bar too low, and no space
    after ln."""
    tex = re.sub(r"\\(bar|hat|tilde) ?(\\[a-z]+|[A-Za-z])", r"{\\\1{\2}\\hspace{0em}}", tex)
    tex = tex.replace(r"\bar", r"\overline")
    return re.sub(r"\\(ln|log|sin|cos) (?!\()", r"\\\1 \\, ", tex)


def _mathml(translator, node):
    """Browsers draw MathML themselves, so the site needs no script and no network."""
    inline = isinstance(node, nodes.math)
    markup = tex2mathml(_spelled_out(node.astext()), as_block=not inline)
    translator.body.append(markup if inline else f'<div class="math">{markup}</div>')
    raise nodes.SkipNode


def setup(app):
    app.add_html_math_renderer("mathml", (_mathml, None), (_mathml, None))
