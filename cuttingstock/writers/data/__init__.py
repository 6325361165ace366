"""The files that programs read: CSV, JSON and YAML."""

from cuttingstock.writers.data.delimited import csv_bytes
from cuttingstock.writers.data.order import order_yaml
from cuttingstock.writers.data.plan import cuts_csv, plan_csv, plan_json
from cuttingstock.writers.data.rack import rack_csv

__all__ = ["csv_bytes", "cuts_csv", "order_yaml", "plan_csv", "plan_json", "rack_csv"]
