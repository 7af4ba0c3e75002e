@echo off
rem Runs yieldcalc in a terminal. With -I, the settings of any other Python on this computer are ignored.
"%~dp0python\python.exe" -I -m yieldcalc %*
exit /b %errorlevel%
