-- A store of judgements in format 1: one answer is given, and one question is open.
PRAGMA application_id = 1752780116;
PRAGMA user_version = 1;
BEGIN TRANSACTION;
CREATE TABLE answers (survey INTEGER REFERENCES surveys ON DELETE CASCADE, line INTEGER,
        judge TEXT, swapped INTEGER, better TEXT, answered TEXT,
        PRIMARY KEY (survey, judge, line));
INSERT INTO "answers" VALUES(1,1,'first judge',0,'second','2026-12-20 05:18:41');
INSERT INTO "answers" VALUES(1,2,'first judge',0,NULL,NULL);
CREATE TABLE sentences (survey INTEGER REFERENCES surveys ON DELETE CASCADE, line INTEGER,
        source TEXT, first TEXT, second TEXT, PRIMARY KEY (survey, line));
INSERT INTO "sentences" VALUES(1,1,'Datei','zbiór','plik');
INSERT INTO "sentences" VALUES(1,2,'Fenster','panel','okno');
CREATE TABLE surveys (id INTEGER PRIMARY KEY, link TEXT UNIQUE, owner TEXT UNIQUE,
        title TEXT, first TEXT, second TEXT, least INTEGER,
        created TEXT DEFAULT CURRENT_TIMESTAMP);
INSERT INTO "surveys" VALUES(1,'the-link','the-owner','Old against new','old','new',1,'2026-12-20 05:18:41');
COMMIT;
