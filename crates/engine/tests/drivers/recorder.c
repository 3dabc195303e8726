/* A board whose pin prints each level and how long it is held. The arguments are the levels to set. */
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

void easyscale_init(void);
void easyscale_set(uint8_t level);

static bool level, locked;

void easyscale_pin(bool high) { level = high; }
void easyscale_lock(void) { locked = true; }
void easyscale_unlock(void) { locked = false; }

void easyscale_delay_us(uint32_t us)
{
    /* Small boards cannot wait long in one call. */
    if (us > 1000) {
        exit(1);
    }
    /* With interrupts on, a delay within a command may last any time. */
    printf("%d %u\n", level, (unsigned)(locked || us == 1000 ? us : us + 1000));
}

int main(int count, char **arguments)
{
    easyscale_init();
    for (int index = 1; index < count; index++) {
        easyscale_set((uint8_t)atoi(arguments[index]));
        printf("%d 20000\n", level);
    }
    return 0;
}
