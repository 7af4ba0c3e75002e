Option Explicit

' With calculation set to manual, a page's STALE mark would be out of date when the page is shown. So the hidden
' sheet that compares the inputs is calculated first, and then the page.
Private Sub Workbook_SheetActivate(ByVal Sh As Object)
    On Error GoTo Done
    If Application.Calculation = xlCalculationManual Then
        ThisWorkbook.Names("yc_calculated").RefersToRange.Worksheet.Calculate
        Sh.Calculate
    End If
Done:
End Sub
