"""What lies over a page's own drawing: the fields of a form, typed-in text, boxes, strokes through text, and stamps."""

from pymupdf import mupdf

from tabx.document import Box
from tabx.pipeline.read.file.layers import items_of
from tabx.pipeline.read.file.recorder import Recorder
from tabx.pipeline.read.marks import Field

_DRAWN = mupdf.PDF_ANNOT_FREE_TEXT, mupdf.PDF_ANNOT_SQUARE, mupdf.PDF_ANNOT_STRIKE_OUT
_TICKED = mupdf.PDF_WIDGET_TYPE_CHECKBOX, mupdf.PDF_WIDGET_TYPE_RADIOBUTTON
_CHOSEN = mupdf.PDF_WIDGET_TYPE_COMBOBOX, mupdf.PDF_WIDGET_TYPE_LISTBOX


def play_annotations(page: mupdf.PdfPage, bounds: mupdf.FzRect, recorder: Recorder, cookie: mupdf.FzCookie) -> None:
    """Comments, highlights and the labels of buttons are no content. Of a stamp, only the place is noted."""
    annotation = mupdf.pdf_first_annot(page)
    while annotation.m_internal:
        kind = mupdf.pdf_annot_type(annotation)
        if kind in _DRAWN:
            recorder.covers_only = kind == mupdf.PDF_ANNOT_SQUARE
            _draw(annotation, recorder, cookie)
        elif kind == mupdf.PDF_ANNOT_STAMP and (box := _shown_box(annotation, bounds)):
            recorder.stamps.append(box)
        annotation = mupdf.pdf_next_annot(annotation)
    recorder.covers_only = False
    widget = mupdf.pdf_first_widget(page)
    while widget.m_internal:
        kind = mupdf.pdf_widget_type(widget)
        if kind != mupdf.PDF_WIDGET_TYPE_BUTTON and (box := _shown_box(widget, bounds)):
            if kind in _TICKED:
                recorder.check_boxes.append((box, _is_checked(mupdf.pdf_annot_obj(widget))))
            else:
                _play_field(widget, kind, box, recorder, cookie)
        widget = mupdf.pdf_next_widget(widget)


def _draw(annotation: mupdf.PdfAnnot, recorder: Recorder, cookie: mupdf.FzCookie) -> None:
    if not mupdf.pdf_dict_getp(mupdf.pdf_annot_obj(annotation), "AP/N").m_internal:
        mupdf.pdf_update_annot(annotation)
    mupdf.pdf_run_annot(annotation, recorder, mupdf.FzMatrix(), cookie)


def _play_field(widget: mupdf.PdfAnnot, kind: int, box: Box, recorder: Recorder, cookie: mupdf.FzCookie) -> None:
    field, first = mupdf.pdf_annot_obj(widget), recorder.run_count
    flags, is_text = mupdf.pdf_field_flags(field), kind == mupdf.PDF_WIDGET_TYPE_TEXT
    text = None
    if kind in _CHOSEN:
        text = _chosen_text(field)
    elif is_text and not flags & mupdf.PDF_TX_FIELD_IS_PASSWORD:
        text = " ".join(mupdf.pdf_field_value(field).split()) or None
    _draw(widget, recorder, cookie)
    if text and recorder.run_count == first:  # Its appearance is from before it was filled.
        mupdf.pdf_annot_request_resynthesis(widget)
        mupdf.pdf_update_annot(widget)
        _draw(widget, recorder, cookie)
    if is_text and mupdf.pdf_dict_gets(mupdf.pdf_dict_gets_inheritable(field, "AA"), "F").m_internal:
        text = None  # A script formats it, so that a value of 0.125 may be shown as 12.5%.
    is_comb = is_text and bool(flags & mupdf.PDF_TX_FIELD_IS_COMB)
    text = text and "".join(filter(str.isprintable, text))
    recorder.fields.append(Field(box, text, range(first, recorder.run_count), is_comb))


def _chosen_text(field: mupdf.PdfObj) -> str:
    """An option is a text, or a pair of a code and a text. The value may be several, or be typed in freely."""
    options = items_of(mupdf.pdf_dict_gets_inheritable(field, "Opt"))
    texts = {pair[0]: pair[-1] for option in options if (pair := list(map(_text, items_of(option))))}
    values = map(_text, items_of(mupdf.pdf_dict_gets_inheritable(field, "V")))
    return " ".join(", ".join(texts.get(value, value) for value in values).split())


def _text(entry: mupdf.PdfObj) -> str:
    return mupdf.pdf_to_name(entry) or mupdf.pdf_to_text_string(entry)


def _shown_box(annotation: mupdf.PdfAnnot, bounds: mupdf.FzRect) -> Box | None:
    box = mupdf.fz_intersect_rect(mupdf.pdf_bound_annot(annotation), bounds)
    hidden = mupdf.pdf_annot_flags(annotation) & (mupdf.PDF_ANNOT_IS_HIDDEN | mupdf.PDF_ANNOT_IS_NO_VIEW)
    return (box.x0, box.y0, box.x1, box.y1) if not hidden and box.x0 < box.x1 and box.y0 < box.y1 else None


def _is_checked(field: mupdf.PdfObj) -> bool:
    """By the state that it shows, or else by its value. The buttons of a group share a value, the state of one."""
    state = mupdf.pdf_to_name(mupdf.pdf_dict_gets(field, "AS")) or mupdf.pdf_field_value(field)
    states = mupdf.pdf_dict_getp(field, "AP/N")
    is_own = (
        not mupdf.pdf_is_dict(states) or mupdf.pdf_is_stream(states) or mupdf.pdf_dict_gets(states, state).m_internal
    )
    return state not in ("", "Off") and bool(is_own)
