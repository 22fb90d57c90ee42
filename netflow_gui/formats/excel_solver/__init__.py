"""The model that Excel's Solver stores in a workbook, read as a network.

formulas/        cells and formulas, evaluated as linear expressions of the changing cells
stored_model     Solver's defined names, read as a linear model
recognition/     the network in that model
reader           the way in
plan_writer      an answer, written into a copy of the workbook
"""
