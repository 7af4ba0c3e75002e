"""The Keymark form as a workbook to fill in. It has the pages of the PDF, and one more for what they have no cell for.

A cell's `slot` in the description of the form is its defined name. A slot is an input if the layout has it, a figure
that goes when the calculation fails if it begins with `printed_`, and else a heading that follows the inputs.
"""
