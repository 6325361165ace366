@echo off
rem Run the tests; arguments go to pytest. PYTHON names the interpreter.
setlocal
call "%~dp0environment.cmd" dev dev
if errorlevel 1 exit /b 2
cd /d "%root%"
"%bin%\python.exe" -m pytest %*
exit /b %errorlevel%
