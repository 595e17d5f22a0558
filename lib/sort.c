/* Sorting and searching. qsort is a heapsort: it does not recurse, and stacks here are small. */
#include <stdlib.h>

static void swap(char *a, char *b, size_t size)
{
	for (size_t i = 0; i < size; i++) {
		char held = a[i];

		a[i] = b[i];
		b[i] = held;
	}
}

static void sift_down(char *heap, size_t parent, size_t count, size_t size, int (*compare)())
{
	for (size_t child; (child = 2 * parent + 1) < count; parent = child) {
		char *larger = heap + child * size;

		if (child + 1 < count && compare(larger, larger + size) < 0) {
			larger += size;
			child++;
		}
		if (compare(heap + parent * size, larger) >= 0)
			return;
		swap(heap + parent * size, larger, size);
	}
}

void qsort(void *base, size_t count, size_t size, int (*compare)())
{
	for (size_t parent = count / 2; parent-- > 0;)
		sift_down(base, parent, count, size, compare);
	while (count-- > 1) {
		swap(base, (char *)base + count * size, size);
		sift_down(base, 0, count, size, compare);
	}
}

void *bsearch(const void *key, const void *base, size_t count, size_t size, int (*compare)())
{
	size_t low = 0, high = count;

	while (low < high) {
		size_t middle = low + (high - low) / 2;
		char *element = (char *)base + middle * size;
		int order = compare(key, element);

		if (order == 0)
			return element;
		if (order < 0)
			high = middle;
		else
			low = middle + 1;
	}
	return NULL;
}
