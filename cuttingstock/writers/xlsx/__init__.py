"""The plan and the rack as workbooks."""

from cuttingstock.writers.xlsx.sheets import plan_xlsx, rack_xlsx

__all__ = ["plan_xlsx", "rack_xlsx"]
