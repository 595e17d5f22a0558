/* Code of many shapes, whose result must not change when the checker's hooks are put in. */
#include <stdarg.h>
#include <xinu.h>

struct record {
	char tag[3];
	double weight;
	long long total;
	unsigned small : 3, large : 27;
	int values[24];
};

static struct record records[4];
static unsigned digest;

static struct record advanced(struct record old, int step)
{
	old.weight = old.weight * 1.5 + step;
	old.total = (old.total * 1000003 + step) % 99999999977LL;
	old.small += step;
	old.large ^= old.total >> 5;
	old.values[step % 24] += old.tag[step % 3]++ + old.small;
	return old;
}

static int sum(int count, ...)
{
	int copies[count], result = 0;
	va_list args;

	va_start(args, count);
	for (int i = 0; i < count; i++)
		copies[i] = va_arg(args, int);
	va_end(args);
	while (count-- > 0)
		result = 31 * result + copies[count];
	return result;
}

static int pick(int which, const struct record *record, double scale)
{
	double scaled = record->weight * scale, *place = &scaled;

	switch (which % 6) {
	case 0:
		return (int)*place;
	case 1:
		return (int)(record->total / (which + 1));
	case 2:
		return record->small > 3 ? record->large : -record->small;
	case 3:
		return sum(3, record->values[3], record->tag[0], pick(which - 1, record, 2));
	case 4:
		return record->values[which % 24] && (record->tag[1] || digest % 2);
	default:
		return digest % 7 + pick(which - 2, record, scale) * pick(which - 5, record, 0.5);
	}
}

process main(void)
{
	for (register int step = 0; step < 60; step++) {
		records[step % 4] = advanced(records[(step + 1) % 4], step);
		records[3].weight /= 4;
		digest = 33 * digest + pick(step, &records[step % 4], 1.25);
	}
	kprintf("digest %u\n", digest);
	return OK;
}
