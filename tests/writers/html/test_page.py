import re

from cuttingstock.writers import render
from tests.writers import plans
from tests.writers.reading import Page


def test_the_page_is_self_contained_whatever_the_names():
    html = render(plans.named('"></title><script src="x"></script>'), ".html").decode()
    page = Page(html)
    assert not {"script", "link", "img"} & set(page.tags)
    assert not {"src", "href", "style"} & page.attributes
    assert not re.search(r"url\(|@import", html)


def test_the_page_has_a_box_for_each_bar():
    assert Page(render(plans.gate(), ".html").decode()).tags.count("input") == 3


def test_a_notebook_gets_a_fragment_that_says_what_it_leaves_out():
    page = Page(plans.many_patterns(60)._repr_html_())
    assert "body" not in page.tags
    assert page.tags.count("h3") == 50
    assert "10 more not shown" in " ".join(page.words)
