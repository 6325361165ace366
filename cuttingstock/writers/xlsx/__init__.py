"""The plan and the rack as workbooks."""

from cuttingstock.writers.xlsx.sheets import buy_xlsx, plan_xlsx, rack_xlsx

__all__ = ["buy_xlsx", "plan_xlsx", "rack_xlsx"]
