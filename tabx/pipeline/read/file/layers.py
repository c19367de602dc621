"""Content that shows only if several layers are on or off. MuPDF gets such conditions wrong."""

from pymupdf import mupdf

DEEPEST_CONDITION = 16


def settle_conditions(resources: mupdf.PdfObj) -> None:
    """Turn each condition among some resources into a plain layer, on or off. The file itself is not changed."""
    for kind in "Properties", "XObject":
        entries = mupdf.pdf_dict_gets(resources, kind)
        for index in range(mupdf.pdf_dict_len(entries)):
            entry = mupdf.pdf_dict_get_val(entries, index)
            _settle(mupdf.pdf_dict_gets(entry, "OC") if kind == "XObject" else entry)


def _settle(condition: mupdf.PdfObj) -> None:
    if mupdf.pdf_to_name(mupdf.pdf_dict_gets(condition, "Type")) != "OCMD":
        return
    is_met = _is_met(condition)
    mupdf.pdf_dict_puts(condition, "Type", mupdf.pdf_new_name("OCG"))
    if not is_met:
        view = mupdf.pdf_dict_put_dict(
            mupdf.pdf_dict_put_dict(condition, mupdf.pdf_new_name("Usage"), 1), mupdf.pdf_new_name("View"), 1
        )
        mupdf.pdf_dict_puts(view, "ViewState", mupdf.pdf_new_name("OFF"))


def _is_met(condition: mupdf.PdfObj) -> bool:
    if mupdf.pdf_is_array(expression := mupdf.pdf_dict_gets(condition, "VE")):
        return _holds(expression, DEEPEST_CONDITION, {})
    are_on = [_is_on(layer) for layer in items_of(mupdf.pdf_dict_gets(condition, "OCGs")) if mupdf.pdf_is_dict(layer)]
    policies = {"AllOn": all(are_on), "AnyOff": not all(are_on), "AllOff": not any(are_on)}
    return not are_on or policies.get(mupdf.pdf_to_name(mupdf.pdf_dict_gets(condition, "P")), any(are_on))


def _holds(expression: mupdf.PdfObj, depth: int, known: dict[int, bool]) -> bool:
    """`known` is by the number of an object, so that one which names itself many times costs nothing."""
    if not mupdf.pdf_is_array(expression):
        return _is_on(expression)
    if (number := mupdf.pdf_to_num(expression)) in known or not depth or not mupdf.pdf_array_len(expression):
        return known.get(number, True)
    operator, *operands = items_of(expression)
    values = [_holds(operand, depth - 1, known) for operand in operands]
    holds = {"Or": any(values), "Not": not any(values)}.get(mupdf.pdf_to_name(operator), all(values))
    return known.setdefault(number, holds) if number else holds


def _is_on(layer: mupdf.PdfObj) -> bool:
    if not mupdf.pdf_is_dict(layer):
        return True
    return not mupdf.pdf_is_ocg_hidden(mupdf.pdf_get_bound_document(layer), mupdf.PdfResourceStack(), "View", layer)


def items_of(entry: mupdf.PdfObj) -> list[mupdf.PdfObj]:
    """Of an entry that may be an array, a single thing, or absent."""
    if mupdf.pdf_is_array(entry):
        return [mupdf.pdf_array_get(entry, index) for index in range(mupdf.pdf_array_len(entry))]
    return [] if mupdf.pdf_is_null(entry) else [entry]
