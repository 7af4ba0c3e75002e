Attribute VB_Name = "Module1"
Option Explicit
#Const LibreOffice = False

' The macros behind the buttons. Each one starts the yieldcalc that "yieldcalc setup" has noted for this user.
' LibreOffice skips the lines that begin with # and runs what stands between them; Excel obeys them.

Sub YieldcalcCalculate()
    YieldcalcPress "calculate", ""
End Sub

Sub YieldcalcDatasheet()
    YieldcalcPress "datasheet", ""
End Sub

Sub YieldcalcOrient()
    YieldcalcPress "orient", ""
End Sub

Sub YieldcalcLoadExample()
    If Agreed("the example") Then YieldcalcPress "load-example", ""
End Sub

Sub YieldcalcLoad()
    Dim chosen As Variant
    chosen = Application.GetOpenFilename()
    If VarType(chosen) <> vbString Then Exit Sub
    If Agreed(CStr(chosen)) Then YieldcalcPress "load", CStr(chosen)
End Sub

Sub YieldcalcImportClimates()
    Dim chosen As Variant
    chosen = Application.GetOpenFilename(, , "Choose your ScenoCalc workbook")
    If VarType(chosen) = vbString Then YieldcalcPress "import-climates", CStr(chosen)
End Sub

Private Function Agreed(ByVal source As String) As Boolean
    Agreed = (MsgBox("Replace all inputs by " & source & "? This cannot be undone.", vbOKCancel + vbQuestion, "yieldcalc") = vbOK)
End Function

Sub YieldcalcPress(ByVal action As String, ByVal file As String)
    Dim trouble As String
    On Error GoTo Failed
#If LibreOffice Then
    PressInCalc action, file
    Exit Sub
#End If
#If Mac Then
    trouble = TroubleOnMac(action & vbLf & "--wb=" & ThisWorkbook.Name & vbLf & "--file=" & file)
#Else
    trouble = TroubleOnWindows(action & " ""--wb=" & ThisWorkbook.Name & """ ""--file=" & file & """ --hwnd=" & Application.Hwnd)
#End If
    If trouble <> "" Then Complain trouble
    Exit Sub
Failed:
    Complain "The macro could not finish." & vbLf & MacroError(Err.Number, Err.Description)
End Sub

#If Mac Then
' Starts yieldcalc. The result is empty if it has started, and otherwise it is the message for the user.
Private Function TroubleOnMac(ByVal request As String) As String
    Dim answer As String
    On Error Resume Next
    answer = AppleScriptTask("yieldcalc.applescript", "Press", request)
    If Err.Number = 0 Then Exit Function
    TroubleOnMac = NotStarted(Err.Number, Err.Description)
    answer = AppleScriptTask("yieldcalc.applescript", "LastError", "")
    If answer <> "" Then TroubleOnMac = Stopped(answer, "~/.yieldcalc/button-error.txt")
End Function
#End If

' Writes a message on the start page, and shows it in a box. Its paragraphs are separated by vbLf.
Sub Complain(ByVal message As String)
    Dim lines As Variant, i As Long
    On Error Resume Next
    lines = Split(Wrapped(message, 120), vbLf)
    With ThisWorkbook.Names("yc_faults").RefersToRange
        .ClearContents
        For i = 0 To UBound(lines)
            If i < .Rows.Count Then .Cells(i + 1, 1).Value = lines(i)
        Next i
    End With
    MsgBox Replace(message, vbLf, vbLf & vbLf), vbExclamation, "yieldcalc"
End Sub

' Breaks long paragraphs at spaces. The lines that follow are indented, so that no cell is taken for a formula.
Private Function Wrapped(ByVal message As String, ByVal room As Long) As String
    Dim paragraph As Variant, rest As String, text As String, cut As Long
    For Each paragraph In Split(message, vbLf)
        rest = paragraph
        Do While Len(rest) > room
            cut = InStrRev(rest, " ", room)
            If cut < 10 Then cut = room
            text = text & Left(rest, cut) & vbLf
            rest = "   " & Mid(rest, cut + 1)
        Loop
        text = text & rest & vbLf
    Next paragraph
    Wrapped = Left(text, Len(text) - 1)
End Function
