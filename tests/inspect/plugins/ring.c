/* A C library that hides its struct behind a handle. */
#include <stdlib.h>
#include <string.h>

struct label {
    int length;
    char text[];
};

struct ring {
    int* values;
    int capacity;
    int count;
    struct label* label;
};

struct ring* ringNew(int capacity)
{
    struct ring* self = malloc(sizeof *self);
    self->values = malloc((size_t)capacity * sizeof(int));
    self->capacity = capacity;
    self->count = 0;
    self->label = malloc(sizeof(struct label) + sizeof "ring");
    self->label->length = 4;
    memcpy(self->label->text, "ring", sizeof "ring");
    return self;
}

void ringPush(struct ring* self, int value)
{
    self->values[self->count++ % self->capacity] = value;
}

void ringFree(struct ring* self)
{
    free(self->label);
    free(self->values);
    free(self);
}
