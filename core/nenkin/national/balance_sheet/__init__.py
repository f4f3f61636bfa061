"""The balance sheet of a public pension: by Takayama and Shiohama's curves, or from the cohorts' accrued rights."""
