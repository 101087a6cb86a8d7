"""Documents, workbooks and notebooks, built around a piece of their format's own markup."""

import io
import json
import zipfile

import typst
import xlwt
from pypdf import PdfWriter
from pypdf.generic import DecodedStreamObject, DictionaryObject, NameObject

_OFFICE = "http://schemas.openxmlformats.org"
_RELATION = f"{_OFFICE}/officeDocument/2006/relationships"
_WORD_TYPE = "application/vnd.openxmlformats-officedocument.wordprocessingml"
_WORD_SPACES = f'xmlns:w="{_OFFICE}/wordprocessingml/2006/main" xmlns:m="{_OFFICE}/officeDocument/2006/math"'
_OPEN_SPACES = " ".join(
    f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
    for name in ("office", "style", "text", "table", "draw", "xlink")
)
_OPEN_STYLES = "".join(
    f'<style:style style:name="{name}"><style:properties style:{setting}/></style:style>'
    for name, setting in {
        "raised": 'text-position="super 58%"',
        "lowered": 'text-position="-33% 58%"',
        "struck": 'text-line-through-style="solid"',
        "hidden": 'display="false"',
    }.items()
)


def saved(save):
    save(file := io.BytesIO())
    return file.getvalue()


def as_zip(members):
    with zipfile.ZipFile(file := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in members.items():
            archive.writestr(name, data)
    return file.getvalue()


def _relation(kind, target):
    return (
        f'<Relationships xmlns="{_OFFICE}/package/2006/relationships">'
        f'<Relationship Id="r" Type="{_RELATION}/{kind}" Target="{target}"/></Relationships>'
    )


def as_docx(body, others=None):
    """Its list 1 is numbered `1)`, `2)` and so on."""
    types = "".join(
        f'<Override PartName="/word/{part}.xml" ContentType="{_WORD_TYPE}.{kind}+xml"/>'
        for part, kind in (("document", "document.main"), ("numbering", "numbering"))
    )
    numbering = (
        '<w:abstractNum w:abstractNumId="7"><w:lvl w:ilvl="0"><w:start w:val="1"/>'
        '<w:numFmt w:val="decimal"/><w:lvlText w:val="%1)"/></w:lvl></w:abstractNum>'
        '<w:num w:numId="1"><w:abstractNumId w:val="7"/></w:num>'
    )
    members = {
        "[Content_Types].xml": f'<Types xmlns="{_OFFICE}/package/2006/content-types">{types}</Types>',
        "_rels/.rels": _relation("officeDocument", "word/document.xml"),
        "word/_rels/document.xml.rels": _relation("numbering", "numbering.xml"),
        "word/numbering.xml": f"<w:numbering {_WORD_SPACES}>{numbering}</w:numbering>",
        "word/document.xml": f"<w:document {_WORD_SPACES}><w:body>{body}</w:body></w:document>",
    }
    return as_zip(members | (others or {}))


def run(text, format=""):
    return f'<w:r><w:rPr>{format}</w:rPr><w:t xml:space="preserve">{text}</w:t></w:r>'


def paragraph(*pieces, in_list=None):
    numbering = f'<w:pPr><w:numPr><w:numId w:val="{in_list}"/></w:numPr></w:pPr>' if in_list else ""
    return f"<w:p>{numbering}{''.join(piece if piece[0] == '<' else run(piece) for piece in pieces)}</w:p>"


def math(tag, *pieces):
    """An element of Word's equation editor."""
    inner = "".join(piece if piece[0] == "<" else f"<m:r><m:t>{piece}</m:t></m:r>" for piece in pieces)
    return f"<m:{tag}>{inner}</m:{tag}>"


def math_matrix(*rows):
    return math("m", *(math("mr", *(math("e", cell) for cell in row)) for row in rows))


def _opendocument(kind, body, others):
    content = (
        f"<office:document-content {_OPEN_SPACES}><office:automatic-styles>{_OPEN_STYLES}"
        f"</office:automatic-styles><office:body>{body}</office:body></office:document-content>"
    )
    return as_zip({"mimetype": f"application/vnd.oasis.opendocument.{kind}", "content.xml": content} | others)


FORMULA = '<draw:frame><draw:object xlink:href="./Object 1"/></draw:frame>'


def as_odt(body, formula="", styles=""):
    """The MathML of `formula` shows where the body has FORMULA."""
    mathml = f'<math xmlns="http://www.w3.org/1998/Math/MathML">{formula}</math>'
    others = {
        "Object 1/content.xml": mathml,
        "styles.xml": f"<office:styles {_OPEN_SPACES}>{styles}</office:styles>",
    }
    return _opendocument("text", f"<office:text>{body}</office:text>", others)


def as_ods(*tables):
    return _opendocument("spreadsheet", f"<office:spreadsheet>{''.join(tables)}</office:spreadsheet>", {})


def open_table(*rows, name="Sheet1", style=""):
    return f'<table:table table:name="{name}" table:style-name="{style}">{"".join(rows)}</table:table>'


def open_row(*cells, times=1):
    inner = "".join(cell if str(cell).startswith("<") else open_cell(cell) for cell in cells)
    return f'<table:table-row table:number-rows-repeated="{times}">{inner}</table:table-row>'


def open_cell(value, times=1, shown=None):
    number = "" if isinstance(value, str) else f'office:value-type="float" office:value="{value}"'
    return (
        f'<table:table-cell table:number-columns-repeated="{times}" {number}>'
        f"<text:p>{shown or value}</text:p></table:table-cell>"
    )


def as_xls(sheets, hidden=()):
    book = xlwt.Workbook()
    for title, rows in sheets.items():
        sheet = book.add_sheet(title)
        sheet.visibility = int(title in hidden)
        for top, row in enumerate(rows):
            for left, cell in enumerate(row):
                if cell is not None:
                    sheet.write(top, left, *(cell if isinstance(cell, tuple) else [cell]))
    return saved(book.save)


def as_rtf(body):
    return (r"{\rtf1\ansi\ansicpg1252{\fonttbl{\f0\fswiss\fcharset0 Arial;}}\f0 " + body + "}").encode()


def as_notebook(*cells):
    return json.dumps({"cells": cells, "metadata": {}, "nbformat": 4, "nbformat_minor": 5}).encode()


def code_cell(source, printed="", shown=""):
    stream = {"output_type": "stream", "name": "stdout", "text": printed.splitlines(keepends=True)}
    result = {"output_type": "execute_result", "data": {"text/plain": [shown]}}
    outputs = [stream] * bool(printed) + [result] * bool(shown)
    return {"cell_type": "code", "source": source.splitlines(keepends=True), "outputs": outputs}


def markdown_cell(source):
    return {"cell_type": "markdown", "source": source}


def typeset(source):
    return typst.compile(source.encode(), ignore_system_fonts=True)


def _named(**entries):
    return DictionaryObject(
        {
            NameObject(f"/{key}"): NameObject(value) if isinstance(value, str) else value
            for key, value in entries.items()
        }
    )


def pdf_writer(*pages):
    """Each page is given by its drawing commands, in which /F is a font."""
    writer = PdfWriter()
    font = _named(Type="/Font", Subtype="/Type1", BaseFont="/Helvetica", Encoding="/WinAnsiEncoding")
    for commands in pages:
        page = writer.add_blank_page(600, 800)
        page[NameObject("/Resources")] = _named(Font=_named(F=font))
        (stream := DecodedStreamObject()).set_data(commands.encode())
        page.replace_contents(stream)
    return writer


def as_pdf(*pages):
    return saved(pdf_writer(*pages).write)


def pdf_with_form(page, form):
    """The page draws the form by `/X Do`."""
    writer = pdf_writer(page)
    resources = writer.pages[0]["/Resources"]
    (stream := DecodedStreamObject()).set_data(form.encode())
    stream.update(_named(Subtype="/Form", Resources=DictionaryObject(resources)))
    resources.update(_named(XObject=_named(X=writer._add_object(stream.flate_encode()))))
    return saved(writer.write)


def drawn(text, x=50, y=700, size=10):
    return f"BT /F {size} Tf {x} {y} Td ({text}) Tj ET\n"
