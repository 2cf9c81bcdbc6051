"""Reports read back by libraries other than those that wrote them."""

import io

import docx
import openpyxl
from pypdf import PdfReader


def squeezed(text):
    return "".join(text.split())


def pdf_pages(content):
    return [squeezed(page.extract_text()) for page in PdfReader(io.BytesIO(content)).pages]


def word_file(content):
    return docx.Document(io.BytesIO(content))


def word_tables(content):
    tables = [table for table in word_file(content).tables if table.style.name == "Report Table"]
    return [[[" ".join(cell.text.split()) for cell in row.cells] for row in table.rows] for table in tables]


def workbook(content):
    return openpyxl.load_workbook(io.BytesIO(content))
