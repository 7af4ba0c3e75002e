Attribute VB_Name = "Calc"
Option Explicit
#Const LibreOffice = False

' For LibreOffice alone: Excel compiles none of this. The named areas go to yieldcalc in a text file, and
' come back as edits in the same file. yieldcalc/button/calc_book.py describes its lines.
#If LibreOffice Then

Sub PressInCalc(ByVal action As String, ByVal file As String)
    Dim book As Object, files As Object, scratch As Object, stream As Object
    Dim url As String, arguments As String, trouble As String, isAnswered As Boolean
    Set book = ThisComponent
    Set files = CreateUnoService("com.sun.star.ucb.SimpleFileAccess")
    Set scratch = CreateUnoService("com.sun.star.io.TempFile")
    url = scratch.Uri & ".txt"

    book.calculateAll
    Set stream = CreateUnoService("com.sun.star.io.TextOutputStream")
    stream.setOutputStream files.openFileWrite(url)
    stream.writeString "request" & vbTab & "1" & vbTab & book.URL & vbTab & Packed(file) & vbTab & Abs(CInt(book.isAutomaticCalculationEnabled())) & vbLf
    Describe book, stream
    stream.closeOutput

    arguments = action & " ""--exchange=" & ConvertFromURL(url) & """"
    If GetGuiType() = 1 Then
        trouble = TroubleOnWindows(arguments)
    Else
        trouble = TroubleOnUnix(arguments, files)
    End If

    Set stream = CreateUnoService("com.sun.star.io.TextInputStream")
    stream.setInputStream files.openFileRead(url)
    isAnswered = (stream.readLine() = "edits")
    If isAnswered Then Apply book, stream
    stream.closeInput
    files.kill url
    If Not isAnswered Then Complain IIf(trouble = "", "yieldcalc has ended without an answer.", trouble)
End Sub

' Runs yieldcalc. Shell gives no exit status, so the result is the message for the case that no answer has come.
Private Function TroubleOnUnix(ByVal arguments As String, files As Object) As String
    Dim launcher As String, errorFile As String, errorText As String, stream As Object
    launcher = Environ("HOME") & "/.yieldcalc/button.sh"
    errorFile = Environ("HOME") & "/.yieldcalc/button-error.txt"
    If Not files.exists(ConvertToURL(launcher)) Then
        TroubleOnUnix = NotStarted(53, "File not found: " & launcher)
        Exit Function
    End If
    If files.exists(ConvertToURL(errorFile)) Then files.kill ConvertToURL(errorFile)
    Shell "/bin/sh", 0, """" & launcher & """ " & arguments, True
    If files.exists(ConvertToURL(errorFile)) Then
        Set stream = CreateUnoService("com.sun.star.io.TextInputStream")
        stream.setInputStream files.openFileRead(ConvertToURL(errorFile))
        errorText = stream.readString(Array(), False)
        stream.closeInput
    End If
    If errorText = "" Then errorText = "It gave no reason."
    TroubleOnUnix = Stopped(errorText, errorFile)
End Function

Private Sub Describe(book As Object, stream As Object)
    Dim title As Variant, area As Object, converter As Object, data As Variant, row As Variant
    Dim r As Long, c As Long, text As String
    Set converter = CreateUnoService("com.sun.star.script.Converter")
    For Each title In book.Sheets.getElementNames()
        stream.writeString "sheet" & vbTab & Packed(title) & vbLf
    Next title
    For Each title In book.NamedRanges.getElementNames()
        Set area = Nothing
        If LCase(Left(title, 3)) = "yc_" Then Set area = book.NamedRanges.getByName(title).getReferredCells()
        If Not area Is Nothing Then
            With area.RangeAddress
                text = Join(Array("area", title, .Sheet, .StartRow, .StartColumn, .EndRow, .EndColumn), vbTab)
                data = Array()
                If CDbl(.EndRow - .StartRow + 1) * (.EndColumn - .StartColumn + 1) < 10000 Then data = area.getDataArray()
            End With
            text = text & vbTab & book.NumberFormats.getByKey(area.getCellByPosition(0, 0).NumberFormat).Type
            For r = 0 To UBound(data)
                row = data(r)
                For c = 0 To UBound(row)
                    If VarType(row(c)) = vbString Then
                        text = text & vbTab & "t" & Packed(row(c))
                    ElseIf VarType(row(c)) = vbDouble Then
                        text = text & vbTab & "n" & converter.convertToSimpleType(CreateUnoValue("double", row(c)), 12)
                    Else
                        text = text & vbTab & "e" & area.getCellByPosition(c, r).String
                    End If
                Next c
            Next r
            stream.writeString text & vbLf
        End If
    Next title
End Sub

Private Sub Apply(book As Object, stream As Object)
    Dim words As Variant, sheet As Object, trouble As String
    On Error GoTo Failed
    Do
        words = Split(stream.readLine(), vbTab)
        If words(0) = "end" Then Exit Do
        If words(0) = "alert" Then
            MsgBox Unpacked(words(1)), vbExclamation, "yieldcalc"
        Else
            Set sheet = book.Sheets.getByIndex(CLng(words(1)))
            Select Case words(0)
                Case "put"
                    Fill AreaOf(sheet, words), words
                Case "paint"
                    AreaOf(sheet, words).CellBackColor = CLng(words(6))
                Case "show"
                    sheet.IsVisible = (words(2) = "1")
                Case "rename"
                    sheet.Name = Unpacked(words(2))
                Case "activate"
                    book.CurrentController.setActiveSheet sheet
            End Select
        End If
    Loop
    book.calculateAll
    Exit Sub
Failed:
    trouble = "yieldcalc could not finish on the sheet " & sheet.Name & " (" & words(0) & ")." & vbLf & MacroError(Err.Number, Err.Description)
    book.calculateAll
    Complain trouble & vbLf & "Is a sheet protected? Unprotect it, and press the button again."
End Sub

Private Function AreaOf(sheet As Object, words As Variant) As Object
    Set AreaOf = sheet.getCellRangeByPosition(CLng(words(3)), CLng(words(2)), CLng(words(5)), CLng(words(4)))
End Function

' setDataArray never takes a text for a formula, a number or a date.
Private Sub Fill(area As Object, words As Variant)
    Dim data As Variant, row As Variant, r As Long, c As Long, i As Long
    data = area.getDataArray()
    i = 6
    For r = 0 To UBound(data)
        row = data(r)
        For c = 0 To UBound(row)
            If Left(words(i), 1) = "n" Then row(c) = Val(Mid(words(i), 2)) Else row(c) = Unpacked(Mid(words(i), 2))
            i = i + 1
        Next c
        data(r) = row
    Next r
    area.setDataArray data
End Sub

Private Function Packed(ByVal text As String) As String
    If text <> "" Then Packed = Replace(Replace(Replace(Replace(text, "%", "%25"), vbTab, "%09"), vbLf, "%0A"), vbCr, "%0D")
End Function

Private Function Unpacked(ByVal text As String) As String
    Unpacked = text
    If InStr(text, "%") > 0 Then Unpacked = Replace(Replace(Replace(Replace(text, "%0D", vbCr), "%0A", vbLf), "%09", vbTab), "%25", "%")
End Function

#End If
