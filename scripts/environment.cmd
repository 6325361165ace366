@echo off
rem Called by the other scripts as `environment.cmd NAME EXTRAS`. It sets `bin` to the commands of
rem .venv\NAME-windows, and builds that first if it is missing or pyproject.toml has changed.
for %%F in ("%~dp0..") do set "root=%%~fF"
set "folder=%root%\.venv\%~1-windows"
set "bin=%folder%\Scripts"
set "extras="
if not "%~2"=="" set "extras=[%~2]"
set "stamp=%root%\scripts\stamp.py"

if not exist "%bin%\python.exe" goto build
"%bin%\python.exe" -I -S "%stamp%" check "%folder%" 2>nul
if "%errorlevel%"=="0" exit /b 0

:build
set "interpreter="
if defined PYTHON call :try "%PYTHON%"
if not defined PYTHON call :try py
if not defined PYTHON call :try python
if not defined interpreter goto no_python
echo Setting up .venv\%~1-windows; this takes a few minutes.>&2
call "%interpreter%" -m venv --clear "%folder%" >&2
if not "%errorlevel%"=="0" exit /b 2
"%bin%\python.exe" -m pip install --quiet --disable-pip-version-check --editable "%root%%extras%" >&2
if not "%errorlevel%"=="0" exit /b 2
"%bin%\python.exe" -I -S "%stamp%" write "%folder%"
exit /b %errorlevel%

:no_python
echo Python 3.11 or later is needed: install it, or name it in PYTHON.>&2
exit /b 2

:try
rem Windows has a `python` that only offers the Store, so finding the command is not enough.
if defined interpreter exit /b 0
call "%~1" -c "import sys; sys.exit(max(sys.version_info[:2], (3, 11)) != sys.version_info[:2])" >nul 2>nul
if "%errorlevel%"=="0" set "interpreter=%~1"
exit /b 0
