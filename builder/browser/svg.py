"""Makes Plotly's SVG small, repeatable and fit to stand in a page."""

from lxml import etree

_GEOMETRY = ("d", "x", "y", "dy", "transform", "text-anchor")
# The styles worth keeping, each with the value that needs no saying.
_STYLES = {
    "fill": "",
    "stroke": "none",
    "stroke-width": "",
    "stroke-dasharray": "",
    "font-size": "",
    "font-weight": "normal",
}


def tidy(svg: str) -> str:
    """The drawing without its root, and without Plotly's random ids: nothing needs clipping."""
    root = etree.fromstring(svg.encode())
    return "".join(etree.tostring(e, encoding="unicode") for child in root for e in _tidied(child))


def _tidied(element: etree._Element) -> list[etree._Element]:
    tag = etree.QName(element).localname
    if tag not in ("g", "path", "text", "tspan"):
        return []
    pairs = (rule.partition(":") for rule in element.get("style", "").split(";"))
    style = {name.strip(): value.strip().replace(", ", ",") for name, _, value in pairs}
    keep = {name: value for name in _GEOMETRY if (value := element.get(name))}
    keep |= {name: style[name] for name, idle in _STYLES.items() if style.get(name, idle) != idle}
    if style.get("fill-opacity") == "0":
        keep["fill"] = "none"
    if style.get("stroke-opacity") == "0" or style.get("stroke-width") in ("0", "0px"):
        keep = {name: value for name, value in keep.items() if not name.startswith("stroke")}
    tidied = etree.Element(tag, keep)
    tidied.text = element.text
    tidied.tail = element.tail
    tidied.extend(e for child in element for e in _tidied(child))
    if tag == "g" and keep.get("transform", "translate(0,0)") == "translate(0,0)":
        return list(tidied)
    empty = keep.get("d", "M0,0") == "M0,0" if tag == "path" else not (len(tidied) or tidied.text)
    if empty:
        return []
    return [_placed_by_group(tidied) if tag != "g" and "transform" in keep else tidied]


def _placed_by_group(element: etree._Element) -> etree._Element:
    """Frees a marker's or label's transform, with which sheet.css keeps its shape in a wide chart."""
    group = etree.Element("g", {"transform": element.attrib.pop("transform")})
    if element.tag == "path":
        element.set("class", "marker")
    group.append(element)
    return group
