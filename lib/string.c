/* Strings and blocks of memory, a byte at a time. */
#include <ctype.h>
#include <string.h>

void *memcpy(void *to, const void *from, size_t count)
{
	for (size_t i = 0; i < count; i++)
		((char *)to)[i] = ((const char *)from)[i];
	return to;
}

void *memmove(void *to, const void *from, size_t count)
{
	int backwards = (const char *)to > (const char *)from;

	for (size_t done = 0; done < count; done++) {
		size_t i = backwards ? count - 1 - done : done;

		((char *)to)[i] = ((const char *)from)[i];
	}
	return to;
}

void *memset(void *to, int value, size_t count)
{
	for (size_t i = 0; i < count; i++)
		((char *)to)[i] = (char)value;
	return to;
}

void bzero(void *block, size_t count)
{
	memset(block, 0, count);
}

int memcmp(const void *a, const void *b, size_t count)
{
	for (size_t i = 0; i < count; i++) {
		int difference = ((const unsigned char *)a)[i] - ((const unsigned char *)b)[i];

		if (difference != 0)
			return difference;
	}
	return 0;
}

void *memchr(const void *block, int ch, size_t count)
{
	for (const char *next = block; count > 0; next++, count--) {
		if (*next == (char)ch)
			return (void *)next;
	}
	return NULL;
}

size_t strnlen(const char *text, size_t limit)
{
	size_t length = 0;

	while (length < limit && text[length] != '\0')
		length++;
	return length;
}

size_t strlen(const char *text)
{
	size_t length = 0;

	while (text[length] != '\0')
		length++;
	return length;
}

char *strcpy(char *to, const char *from)
{
	return memcpy(to, from, strlen(from) + 1);
}

char *strncpy(char *to, const char *from, size_t count)
{
	size_t length = strnlen(from, count);

	memset(to + length, 0, count - length);
	return memcpy(to, from, length);
}

size_t strlcpy(char *to, const char *from, size_t size)
{
	if (size > 0) {
		to[0] = '\0';
		strncat(to, from, size - 1);
	}
	return strlen(from);
}

char *strncat(char *to, const char *from, size_t count)
{
	char *end = to + strlen(to);
	size_t length = strnlen(from, count);

	memcpy(end, from, length);
	end[length] = '\0';
	return to;
}

char *strcat(char *to, const char *from)
{
	return strncat(to, from, (size_t)-1);
}

int strncmp(const char *a, const char *b, size_t count)
{
	for (; count > 0; a++, b++, count--) {
		if (*a != *b || *a == '\0')
			return (unsigned char)*a - (unsigned char)*b;
	}
	return 0;
}

int strcmp(const char *a, const char *b)
{
	return strncmp(a, b, (size_t)-1);
}

int strncasecmp(const char *a, const char *b, size_t count)
{
	for (; count > 0; a++, b++, count--) {
		int difference = tolower((unsigned char)*a) - tolower((unsigned char)*b);

		if (difference != 0 || *a == '\0')
			return difference;
	}
	return 0;
}

int strcasecmp(const char *a, const char *b)
{
	return strncasecmp(a, b, (size_t)-1);
}

char *strchr(const char *text, int ch)
{
	while (*text != (char)ch) {
		if (*text++ == '\0')
			return NULL;
	}
	return (char *)text;
}

char *strrchr(const char *text, int ch)
{
	for (size_t i = strlen(text) + 1; i-- > 0;) {
		if (text[i] == (char)ch)
			return (char *)text + i;
	}
	return NULL;
}

char *strstr(const char *text, const char *part)
{
	size_t length = strlen(part);

	while (strncmp(text, part, length) != 0) {
		if (*text++ == '\0')
			return NULL;
	}
	return (char *)text;
}

size_t strspn(const char *text, const char *accept)
{
	size_t length = 0;

	while (text[length] != '\0' && strchr(accept, text[length]) != NULL)
		length++;
	return length;
}

size_t strcspn(const char *text, const char *reject)
{
	size_t length = 0;

	while (strchr(reject, text[length]) == NULL)
		length++;
	return length;
}

char *strpbrk(const char *text, const char *accept)
{
	text += strcspn(text, accept);
	return *text != '\0' ? (char *)text : NULL;
}

char *strtok_r(char *text, const char *separators, char **rest)
{
	char *token = text != NULL ? text : *rest;

	if (token == NULL)
		return NULL;
	token += strspn(token, separators);
	*rest = token + strcspn(token, separators);
	if (*token == '\0')
		return NULL;
	if (**rest != '\0')
		*(*rest)++ = '\0';
	return token;
}

char *strtok(char *text, const char *separators)
{
	static char *rest;

	return strtok_r(text, separators, &rest);
}
