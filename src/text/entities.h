// HTML's character references, as far as finding words needs them: one that is part of a word, as
// in caf&eacute; or don&#39;t, is spelled out, and any other becomes a space or a comma.
#ifndef TTS_TEXT_ENTITIES_H
#define TTS_TEXT_ENTITIES_H

enum { ENTITY_ROOM = 8 };

// `text` begins with an ampersand. If that begins an entity, stores what stands for it, terminated,
// and returns where it ends. Otherwise returns NULL.
const char *read_entity(const char *text, char meaning[ENTITY_ROOM]);

#endif
