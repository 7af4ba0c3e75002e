Attribute VB_Name = "Module1"
Option Explicit

' The commands are fixed text, so the workbook's file name does not matter.

Sub YieldcalcCalculate()
    RunPython "import yieldcalc.excel; yieldcalc.excel.calculate()"
End Sub

Sub YieldcalcLoadExample()
    If MsgBox("Replace all inputs by the example? This cannot be undone.", vbOKCancel + vbQuestion, "yieldcalc") = vbOK Then
        RunPython "import yieldcalc.excel; yieldcalc.excel.load_example()"
    End If
End Sub
