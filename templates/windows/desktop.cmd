@echo off
rem Starts yieldcalc from Explorer. The work is done in yieldcalc\cli\desktop.py.
setlocal DisableDelayedExpansion
if not exist "%~dp0python\python.exe" goto not_unpacked

rem cmd.exe cuts a dropped path off at an ampersand, so Python also gets the untouched command line.
set "YIELDCALC_TARGET=%~nx0"
setlocal EnableDelayedExpansion
set "YIELDCALC_COMMAND_LINE=!cmdcmdline!"
setlocal DisableDelayedExpansion

"%~dp0python\python.exe" -I -m yieldcalc.cli.desktop {action} %*
set "status=%errorlevel%"
if not "%status%"=="0" pause

rem After an ampersand, cmd.exe must end here. Otherwise it would run the rest of the path as a command.
if not defined YIELDCALC_COMMAND_LINE exit /b %status%
setlocal EnableDelayedExpansion
if not "!YIELDCALC_COMMAND_LINE:&=!"=="!YIELDCALC_COMMAND_LINE!" exit %status%
exit /b %status%

:not_unpacked
echo The folder "python" was not found beside this file.
echo Unpack the whole zip file first: right-click it, and choose "Extract All".
echo To have this file on your desktop, make a shortcut to it. Do not copy it.
pause
exit 1
