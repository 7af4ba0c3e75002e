-- Excel on macOS can start a program only through a script in this folder. "yieldcalc setup" has put it here.
-- Excel answers no Apple event while its macro runs, so yieldcalc is left to run in the background.
on Press(request)
	set launcher to "/bin/sh ~/.yieldcalc/button.sh"
	do shell script launcher & " --version"
	repeat with argument in paragraphs of request
		set launcher to launcher & " " & quoted form of (argument as text)
	end repeat
	do shell script launcher & " >/dev/null 2>&1 &"
	return ""
end Press

-- The macro calls this after Press has failed, because it may not read files outside Excel's sandbox.
on LastError(unused)
	return do shell script "tail -n 5 ~/.yieldcalc/button-error.txt 2>/dev/null; true"
end LastError
