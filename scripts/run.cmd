@echo off
rem Run the cuttingstock command from a checkout.
setlocal
call "%~dp0environment.cmd" run
if errorlevel 1 exit /b 2
"%bin%\python.exe" -P -m cuttingstock %*
exit /b %errorlevel%
