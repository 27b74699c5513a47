"""The database's schema, as the steps that build it."""

# A database's version is the number of these steps that it has had. Add new steps at the end; never edit one.
MIGRATIONS = (
    (
        """CREATE TABLE attempts (
            id TEXT PRIMARY KEY,
            kind TEXT NOT NULL,
            content TEXT NOT NULL,
            title TEXT NOT NULL,
            mode TEXT NOT NULL,
            lesson TEXT,
            part INTEGER,
            retry_of TEXT,
            app_version TEXT NOT NULL,
            rules_version INTEGER NOT NULL,
            started TEXT NOT NULL,
            touched TEXT NOT NULL,
            set_aside INTEGER NOT NULL DEFAULT 0,
            score INTEGER,
            passed INTEGER,
            grade TEXT
        )""",
        """CREATE TABLE journal (
            attempt TEXT NOT NULL REFERENCES attempts (id),
            number INTEGER NOT NULL,
            entry TEXT NOT NULL,
            PRIMARY KEY (attempt, number)
        ) WITHOUT ROWID""",
        "CREATE INDEX attempts_by_time ON attempts (touched)",
        "CREATE INDEX attempts_by_lesson ON attempts (lesson, part, score, passed)",
        "CREATE TABLE settings (name TEXT PRIMARY KEY, value TEXT NOT NULL)",
    ),
    (
        """CREATE TABLE trainees (
            id INTEGER PRIMARY KEY,
            name TEXT NOT NULL,
            crd TEXT NOT NULL DEFAULT '',
            firm TEXT NOT NULL DEFAULT '',
            local INTEGER NOT NULL DEFAULT 1,
            exam_date TEXT,
            daily_cap INTEGER NOT NULL DEFAULT 20
        )""",
        "INSERT INTO trainees (id, name) VALUES (1, 'Trainee')",
        "ALTER TABLE attempts ADD trainee INTEGER NOT NULL DEFAULT 1",
        "ALTER TABLE attempts ADD question TEXT NOT NULL DEFAULT ''",
        "ALTER TABLE attempts ADD rule TEXT NOT NULL DEFAULT ''",
        "ALTER TABLE attempts ADD purpose TEXT NOT NULL DEFAULT ''",
        "ALTER TABLE attempts ADD sitting TEXT",
        "ALTER TABLE attempts ADD first INTEGER",  # whether it was an unaided first attempt; null until assessed
        "ALTER TABLE attempts ADD fingerprint TEXT",
        "ALTER TABLE attempts ADD chapter TEXT",
        "DROP INDEX attempts_by_time",
        "DROP INDEX attempts_by_lesson",
        "CREATE INDEX attempts_by_time ON attempts (trainee, touched)",
        "CREATE INDEX attempts_by_lesson ON attempts (trainee, lesson, part, passed)",
        "CREATE INDEX attempts_by_question ON attempts (trainee, question, touched)",
        "CREATE INDEX attempts_by_task ON attempts (trainee, fingerprint, touched)",
        "CREATE INDEX attempts_by_sitting ON attempts (sitting, part) WHERE sitting IS NOT NULL",
        "CREATE INDEX first_attempts ON attempts (trainee, first, chapter, touched, score, passed)",
        "CREATE INDEX unassessed ON attempts (touched) WHERE first IS NULL AND score IS NOT NULL",
        """CREATE TABLE evidence (
            trainee INTEGER NOT NULL REFERENCES trainees (id),
            rule TEXT NOT NULL,
            first INTEGER NOT NULL,
            at TEXT NOT NULL,
            attempt TEXT NOT NULL REFERENCES attempts (id),
            correct INTEGER NOT NULL,
            PRIMARY KEY (trainee, rule, first, at, attempt)
        ) WITHOUT ROWID""",
        """CREATE TABLE cards (
            trainee INTEGER NOT NULL REFERENCES trainees (id),
            rule TEXT NOT NULL,
            stability REAL NOT NULL,
            difficulty REAL NOT NULL,
            reviewed TEXT NOT NULL,
            due TEXT NOT NULL,
            missed TEXT,
            PRIMARY KEY (trainee, rule)
        ) WITHOUT ROWID""",
        """CREATE TABLE sittings (
            id TEXT PRIMARY KEY,
            trainee INTEGER NOT NULL REFERENCES trainees (id),
            started TEXT NOT NULL,
            state TEXT NOT NULL,
            score INTEGER
        )""",
    ),
    (
        "CREATE TABLE classes (id TEXT PRIMARY KEY, started TEXT NOT NULL, state TEXT NOT NULL)",
        """CREATE TABLE seats (
            class TEXT NOT NULL REFERENCES classes (id),
            number INTEGER NOT NULL,
            trainee INTEGER NOT NULL REFERENCES trainees (id),
            state TEXT NOT NULL,
            PRIMARY KEY (class, number)
        ) WITHOUT ROWID""",
        """CREATE TABLE rounds (
            id TEXT PRIMARY KEY,
            class TEXT NOT NULL REFERENCES classes (id),
            playlist TEXT NOT NULL,
            state TEXT NOT NULL
        )""",
        """CREATE TABLE papers (
            round TEXT NOT NULL REFERENCES rounds (id),
            seat INTEGER NOT NULL,
            state TEXT NOT NULL,
            PRIMARY KEY (round, seat)
        ) WITHOUT ROWID""",
    ),
    (
        """CREATE TABLE assignments (
            id TEXT PRIMARY KEY,
            title TEXT NOT NULL,
            made TEXT NOT NULL,
            set_here INTEGER NOT NULL,
            content TEXT NOT NULL
        )""",
        """CREATE TABLE takings (
            id TEXT PRIMARY KEY,
            assignment TEXT NOT NULL REFERENCES assignments (id),
            trainee INTEGER NOT NULL REFERENCES trainees (id),
            name TEXT NOT NULL,
            crd TEXT NOT NULL,
            firm TEXT NOT NULL,
            started TEXT NOT NULL,
            saved INTEGER NOT NULL,
            returned INTEGER NOT NULL
        )""",
    ),
    (
        "ALTER TABLE attempts ADD edition INTEGER NOT NULL DEFAULT 1",  # of the generators and crowd that it began with
        "ALTER TABLE attempts ADD rules_at_start INTEGER NOT NULL DEFAULT 0",
        "ALTER TABLE attempts ADD unverified TEXT NOT NULL DEFAULT ''",  # what an import could not check
        """CREATE TABLE ungraded (
            taking TEXT NOT NULL REFERENCES takings (id),
            part INTEGER NOT NULL,
            kind TEXT NOT NULL,
            content TEXT NOT NULL,
            started TEXT NOT NULL,
            touched TEXT NOT NULL,
            journal TEXT NOT NULL,
            note TEXT NOT NULL,
            PRIMARY KEY (taking, part)
        )""",
    ),
    (
        "ALTER TABLE trainees ADD cohort TEXT NOT NULL DEFAULT ''",
        "ALTER TABLE trainees ADD survivor INTEGER",  # the trainee into whom this one is merged, if any
        "ALTER TABLE trainees ADD removed INTEGER NOT NULL DEFAULT 0",
        "CREATE INDEX trainees_by_survivor ON trainees (survivor) WHERE survivor IS NOT NULL",
        "CREATE INDEX sittings_by_trainee ON sittings (trainee)",
        "CREATE INDEX seats_by_trainee ON seats (trainee)",
        "CREATE INDEX takings_by_trainee ON takings (trainee)",
        """CREATE TABLE former_details (
            trainee INTEGER NOT NULL REFERENCES trainees (id),
            name TEXT NOT NULL,
            crd TEXT NOT NULL,
            firm TEXT NOT NULL,
            PRIMARY KEY (trainee, name, crd, firm)
        )""",
        """CREATE TABLE doubts (
            trainee INTEGER NOT NULL REFERENCES trainees (id),
            other INTEGER NOT NULL REFERENCES trainees (id),
            raised TEXT NOT NULL,
            apart INTEGER NOT NULL,
            PRIMARY KEY (trainee, other)
        )""",
        # Earlier formats kept no doubts, so their members have yet to be compared with one another.
        "CREATE TABLE uncompared (trainee INTEGER PRIMARY KEY REFERENCES trainees (id))",
        "INSERT INTO uncompared SELECT id FROM trainees WHERE NOT local",
        # The trainees that rosters have listed. The address is a digest of an e-mail address, or empty if it gave none.
        """CREATE TABLE roster_lines (
            trainee INTEGER NOT NULL REFERENCES trainees (id),
            address TEXT NOT NULL,
            PRIMARY KEY (trainee, address)
        )""",
        "CREATE INDEX takings_by_name ON takings (name)",
        """CREATE TABLE merges (
            id TEXT PRIMARY KEY,
            at TEXT NOT NULL,
            trainee INTEGER NOT NULL REFERENCES trainees (id),
            other INTEGER NOT NULL REFERENCES trainees (id),
            undone INTEGER NOT NULL,
            lent TEXT NOT NULL
        )""",
        """CREATE TABLE filings (
            kind TEXT NOT NULL,
            piece TEXT NOT NULL,
            trainee INTEGER NOT NULL REFERENCES trainees (id),
            moved TEXT NOT NULL,
            PRIMARY KEY (kind, piece)
        )""",
        """CREATE TABLE first_owners (
            kind TEXT NOT NULL,
            piece TEXT NOT NULL,
            trainee INTEGER NOT NULL REFERENCES trainees (id),
            PRIMARY KEY (kind, piece)
        )""",
        """CREATE TABLE spare_cards (
            trainee INTEGER NOT NULL REFERENCES trainees (id),
            rule TEXT NOT NULL,
            evidence TEXT NOT NULL,
            stability REAL NOT NULL,
            difficulty REAL NOT NULL,
            reviewed TEXT NOT NULL,
            due TEXT NOT NULL,
            missed TEXT,
            PRIMARY KEY (trainee, rule, evidence)
        )""",
        """CREATE TABLE statements (
            id TEXT PRIMARY KEY,
            result TEXT NOT NULL,
            trainee INTEGER NOT NULL REFERENCES trainees (id),
            statement TEXT NOT NULL,
            voided INTEGER NOT NULL
        )""",
        """CREATE TABLE xapi_accounts (
            trainee INTEGER NOT NULL REFERENCES trainees (id),
            name TEXT NOT NULL,
            PRIMARY KEY (trainee, name)
        ) WITHOUT ROWID""",
        # Earlier formats kept no list of what they exported, so note the actor that each result would have had.
        """INSERT INTO xapi_accounts SELECT id, 'floorsim-' || value || '-' || id
            FROM trainees JOIN settings ON settings.name = 'installation'""",
        """CREATE TABLE earlier_actors (
            attempt TEXT NOT NULL PRIMARY KEY,
            trainee INTEGER NOT NULL REFERENCES trainees (id),
            name TEXT NOT NULL,
            account TEXT NOT NULL
        ) WITHOUT ROWID""",
        """INSERT INTO earlier_actors SELECT a.id, t.id, t.name, ifnull(nullif(crd, ''), x.name)
            FROM attempts a JOIN trainees t ON t.id = a.trainee LEFT JOIN xapi_accounts x ON x.trainee = t.id
            WHERE score IS NOT NULL AND (crd != '' OR x.name IS NOT NULL)""",
        """CREATE TABLE audit (
            id TEXT PRIMARY KEY,
            at TEXT NOT NULL,
            action TEXT NOT NULL,
            trainee INTEGER REFERENCES trainees (id),
            subject TEXT NOT NULL,
            words TEXT NOT NULL,
            reason TEXT NOT NULL,
            detail TEXT NOT NULL
        )""",
        "CREATE INDEX audit_by_trainee ON audit (trainee)",
        "CREATE INDEX audit_by_subject ON audit (subject)",
        "CREATE TRIGGER audit_is_not_changed BEFORE UPDATE ON audit BEGIN SELECT RAISE(ABORT, 'append only'); END",
        "CREATE TRIGGER audit_is_not_cut BEFORE DELETE ON audit BEGIN SELECT RAISE(ABORT, 'append only'); END",
        "CREATE TABLE requirements (id TEXT PRIMARY KEY, made TEXT NOT NULL, state TEXT NOT NULL)",
        "ALTER TABLE assignments ADD release_code TEXT NOT NULL DEFAULT ''",  # opens an exam's keys; may be unknown
        "ALTER TABLE assignments ADD released INTEGER NOT NULL DEFAULT 0",
        "ALTER TABLE takings ADD earlier_goes TEXT NOT NULL DEFAULT '[]'",  # the name given at each earlier go
        # Format 2 of a sitting's and a paper's state: both are a place in a run of tasks.
        """UPDATE sittings SET state = json_set(
            json_remove(state, '$.closed'),
            '$.handed_in', json(CASE WHEN json_extract(state, '$.closed') THEN 'true' ELSE 'false' END),
            '$.purpose', CASE WHEN json_extract(state, '$.title') != '' THEN 'assignment' ELSE '' END,
            '$.format', 2
        ) WHERE json_valid(state)""",
        "UPDATE papers SET state = json_set(state, '$.format', 2) WHERE json_valid(state)",
    ),
    # How many entries of its journal an attempt was begun with, as a retry is. Earlier formats did not keep it.
    ("ALTER TABLE attempts ADD carried INTEGER",),
    (
        "ALTER TABLE attempts ADD skill TEXT NOT NULL DEFAULT ''",  # whose rating it moves; empty if it is not rated
        "ALTER TABLE attempts ADD difficulty INTEGER NOT NULL DEFAULT 0",
        """CREATE INDEX rated_attempts ON attempts (
            trainee, skill, started, id, difficulty, passed, first, set_aside, fingerprint, mode, retry_of
        ) WHERE skill != ''""",
    ),
    (
        """CREATE TABLE pits (
            round TEXT NOT NULL REFERENCES rounds (id),
            number INTEGER NOT NULL,
            state TEXT NOT NULL,
            PRIMARY KEY (round, number)
        )""",
        """CREATE TABLE pit_journal (
            round TEXT NOT NULL REFERENCES rounds (id),
            pit INTEGER NOT NULL,
            number INTEGER NOT NULL,
            entry TEXT NOT NULL,
            PRIMARY KEY (round, pit, number)
        ) WITHOUT ROWID""",
        # Those who were expected in a class when it ended, whether or not they came.
        """CREATE TABLE class_lists (
            class TEXT NOT NULL REFERENCES classes (id),
            trainee INTEGER NOT NULL REFERENCES trainees (id),
            PRIMARY KEY (class, trainee)
        )""",
        # Those for whom an assignment was set as a class's homework. Their numbers are drawn from the name.
        """CREATE TABLE homework (
            assignment TEXT NOT NULL REFERENCES assignments (id),
            trainee INTEGER NOT NULL REFERENCES trainees (id),
            class TEXT NOT NULL REFERENCES classes (id),
            name TEXT NOT NULL,
            collected INTEGER NOT NULL,
            refusal TEXT NOT NULL,
            PRIMARY KEY (assignment, trainee)
        )""",
    ),
)
