' Acts as the user for "yieldcalc excel-check --app libreoffice", in a profile of its own; it is in no workbook.
' Each order is a file in the profile's folder, and is answered by another, which has the order's number.
Option Explicit

Dim book As Object

Sub Serve()
    Dim files As Object, stream As Object, folder As String, words As Variant
    Dim count As Long, idle As Long, pause As Long
    files = CreateUnoService("com.sun.star.ucb.SimpleFileAccess")
    folder = CreateUnoService("com.sun.star.util.PathSubstitution").getSubstituteVariableValue("user")
    ' It ends by itself when no order has come for ten minutes.
    Do While idle < 600000
        If files.exists(folder & "/order") Then
            stream = CreateUnoService("com.sun.star.io.TextInputStream")
            stream.setInputStream(files.openFileRead(folder & "/order"))
            words = Split(stream.readString(Array(), False), Chr(31))
            stream.closeInput()
            files.kill(folder & "/order")
            If words(0) = "quit" Then Exit Do
            stream = CreateUnoService("com.sun.star.io.TextOutputStream")
            stream.setOutputStream(files.openFileWrite(folder & "/draft"))
            stream.writeString(Obey(words))
            stream.closeOutput()
            count = count + 1
            files.move(folder & "/draft", folder & "/answer-" & count)
            idle = 0
        End If
        ' Orders come in quick runs, so it looks more often in the first second after one. The times are in ms.
        pause = IIf(idle < 1000, 5, 50)
        idle = idle + pause
        Wait pause
    Loop
    Obey(Array("close"))
    StarDesktop.terminate()
End Sub

Function Obey(words As Variant) As String
    Dim cell As Object
    On Error GoTo Failed
    Obey = "ok"
    Select Case words(0)
        Case "open"
            ' 6: as the security settings say, and Enable Macros where they would ask
            book = StarDesktop.loadComponentFromURL(words(1), "_blank", 0, Array(Setting("MacroExecutionMode", 6)))
            If IsNull(book) Then Obey = "It cannot be opened" Else Obey = IIf(book.AllowMacroExecution, "ok", "ok, no macros")
        Case "number", "text"
            cell = book.NamedRanges.getByName(words(1)).getReferredCells().getCellByPosition(CLng(words(3)), CLng(words(2)))
            If words(0) = "number" Then cell.setValue(Val(words(4))) Else cell.setString(words(4))
        Case "look"
            Obey = "ok " & book.Sheets.getByName(words(1)).getCellRangeByName(words(2)).String
        Case "read"
            Obey = "ok" & ValuesOf(book.NamedRanges.getByName(words(1)).getReferredCells())
        Case "manual"
            book.enableAutomaticCalculation(False)
        Case "press"
            book.ScriptProvider.getScript(MacroOf(words(1))).invoke(Array(), Array(), Array())
        Case "choose"
            book.ScriptProvider.getScript(Replace(MacroOf("Calculate"), "YieldcalcCalculate", "YieldcalcPress")).invoke(Array(words(1), words(2)), Array(), Array())
        Case "save"
            book.storeToURL(words(1), Array(Setting("FilterName", words(2))))
        Case "close"
            If Not IsNull(book) Then book.close(True)
            book = Nothing
    End Select
    Exit Function
Failed:
    Obey = Error$
End Function

' The cells row by row. Each is a separator and a CELL word of yieldcalc/button/calc_book.py.
Function ValuesOf(cells As Object) As String
    Dim row As Variant, value As Variant, word As String, values As String
    For Each row In cells.getDataArray()
        For Each value In row
            If VarType(value) = V_DOUBLE Then word = "n" & Str(value) Else word = Replace("t" & value, "%", "%25")
            values = values & Chr(31) & word
        Next value
    Next row
    ValuesOf = values
End Function

' What a click on the start page's button with this caption runs.
Function MacroOf(caption As String) As String
    Dim form As Object, i As Long
    form = book.NamedRanges.getByName("yc_faults").getReferredCells().Spreadsheet.DrawPage.Forms.getByIndex(0)
    For i = 0 To form.Count - 1
        If form.getByIndex(i).Label = caption Then MacroOf = form.getScriptEvents(i)(0).ScriptCode
    Next i
End Function

Function Setting(key As String, value As Variant) As Variant
    Dim pair As New com.sun.star.beans.PropertyValue
    pair.Name = key
    pair.Value = value
    Setting = pair
End Function
