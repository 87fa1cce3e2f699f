@rem What $^X names on Windows, for other programs to start.
@node "%~dp0pl2js-perl.js" %*
