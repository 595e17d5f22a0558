/* Classes of ASCII characters. */
#include <ctype.h>

int isascii(int ch)
{
	return ch >= 0 && ch <= 127;
}

int isdigit(int ch)
{
	return ch >= '0' && ch <= '9';
}

int islower(int ch)
{
	return ch >= 'a' && ch <= 'z';
}

int isupper(int ch)
{
	return ch >= 'A' && ch <= 'Z';
}

int isalpha(int ch)
{
	return islower(ch) || isupper(ch);
}

int isalnum(int ch)
{
	return isalpha(ch) || isdigit(ch);
}

int isxdigit(int ch)
{
	return isdigit(ch) || (tolower(ch) >= 'a' && tolower(ch) <= 'f');
}

int isblank(int ch)
{
	return ch == ' ' || ch == '\t';
}

int isspace(int ch)
{
	return ch == ' ' || (ch >= '\t' && ch <= '\r');
}

int isprint(int ch)
{
	return ch >= ' ' && ch <= '~';
}

int isgraph(int ch)
{
	return isprint(ch) && ch != ' ';
}

int iscntrl(int ch)
{
	return isascii(ch) && !isprint(ch);
}

int ispunct(int ch)
{
	return isgraph(ch) && !isalnum(ch);
}

int tolower(int ch)
{
	return isupper(ch) ? ch - 'A' + 'a' : ch;
}

int toupper(int ch)
{
	return islower(ch) ? ch - 'a' + 'A' : ch;
}
