Attribute VB_Name = "Starter"
Option Explicit

' Starts yieldcalc on Windows, and explains a failure on any system.
' Apart from the "As Type" clauses this module is also valid VBScript, so that the tests can run it under cscript.

' Runs yieldcalc. The result is empty if it has worked, and otherwise it is the message for the user.
Function TroubleOnWindows(ByVal arguments As String) As String
    Dim status As Long, errorFile As String, errorText As String
    TroubleOnWindows = ""
    On Error Resume Next
    errorFile = InHomeFolder("button-error.txt")
    CreateObject("Scripting.FileSystemObject").DeleteFile errorFile
    Err.Clear
    status = RunOnWindows(arguments)
    If Err.Number <> 0 Then
        TroubleOnWindows = NotStarted(Err.Number, Err.Description)
    ElseIf status <> 0 Then
        errorText = "It gave no reason. Its exit status is " & status & "."
        errorText = TextOf(errorFile)
        TroubleOnWindows = Stopped(errorText, errorFile)
    End If
End Function

' Starts the command that "yieldcalc setup" has noted, waits for it, and gives its exit status.
Function RunOnWindows(ByVal arguments As String) As Long
    Dim program As String
    program = LastLine(TextOf(InHomeFolder("button.txt")))
    RunOnWindows = CreateObject("WScript.Shell").Run(program & " " & arguments, 0, True)
End Function

Private Function InHomeFolder(ByVal fileName As String) As String
    InHomeFolder = CreateObject("WScript.Shell").ExpandEnvironmentStrings("%USERPROFILE%\.yieldcalc\" & fileName)
End Function

' The text of a UTF-16 file. An empty file raises an error, as a missing one does.
Private Function TextOf(ByVal path As String) As String
    Dim stream As Object, text As String
    Set stream = CreateObject("Scripting.FileSystemObject").OpenTextFile(path, 1, False, -1)
    text = stream.ReadAll
    stream.Close
    If LastLine(text) = "" Then Err.Raise 62
    TextOf = text
End Function

' The message for an error of the macro itself, which means that Python has not run.
Function NotStarted(ByVal number As Long, ByVal description As String) As String
    Dim trouble As String, remedy As String
    Select Case number
        Case 70, -2147024891
            trouble = "Windows did not allow this workbook to start yieldcalc. The usual cause is the Microsoft Defender rule ""Block all Office applications from creating child processes""."
            remedy = "Save the workbook, and drop it on one of the drop targets in the yieldcalc folder, such as ""Drop here to calculate"". They need no macros. Only your IT department can change the rule."
        Case 53, 76, -2147024894, -2147024893
            trouble = "yieldcalc was not found on this computer. It has not been set up yet, or its folder was moved."
            remedy = SetUpAdvice()
        Case Else
            trouble = "yieldcalc could not be started."
            remedy = SetUpAdvice()
    End Select
    NotStarted = trouble & vbLf & remedy & vbLf & MacroError(number, description)
End Function

' The message for an error of Python. The last line of its output names the cause.
Function Stopped(ByVal errorText As String, ByVal errorFile As String) As String
    Dim cause As String
    cause = Left(LastLine(errorText), 600)
    If Left(cause, 10) <> "yieldcalc " Then cause = "yieldcalc has stopped with an error: " & cause & vbLf & SetUpAdvice()
    Stopped = cause & vbLf & "Python's full report, if it wrote one, is in " & errorFile
End Function

Function MacroError(ByVal number As Long, ByVal description As String) As String
    MacroError = "The macro reports error " & number & ": " & Trim(Replace(Replace(description, vbCr, ""), vbLf, " "))
End Function

Private Function SetUpAdvice() As String
    SetUpAdvice = "Double-click ""Set up"" in the yieldcalc folder, or run ""yieldcalc setup"" in a terminal. If that does not help, run ""yieldcalc excel-check""."
End Function

' The last line that is not empty.
Function LastLine(ByVal text As String) As String
    Dim part As Variant
    LastLine = ""
    For Each part In Split(Replace(text, vbCr, vbLf), vbLf)
        If Trim(part) <> "" Then LastLine = Trim(part)
    Next
End Function
