"""Sheets and labels on paper."""

from cuttingstock.writers.pdf.buying import buy_pdf
from cuttingstock.writers.pdf.document import plan_pdf
from cuttingstock.writers.pdf.labels import labels_pdf

__all__ = ["buy_pdf", "labels_pdf", "plan_pdf"]
