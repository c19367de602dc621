BEGIN TRANSACTION;
CREATE TABLE inputs (
    id INTEGER PRIMARY KEY,
    path TEXT NOT NULL,
    root TEXT NOT NULL,
    stem TEXT NOT NULL,
    state TEXT NOT NULL,
    sha256 TEXT NOT NULL,
    stamp TEXT NOT NULL,
    options TEXT NOT NULL,
    limits TEXT NOT NULL,
    version TEXT NOT NULL,
    retry INTEGER NOT NULL,
    tables INTEGER,
    problems TEXT NOT NULL,
    doubts TEXT NOT NULL,
    outputs TEXT NOT NULL,
    folded_stem TEXT NOT NULL UNIQUE,
    UNIQUE (path, root)
);
INSERT INTO "inputs" VALUES(1,'letter.pdf','../in','letter','failed','660cc22c510acd9393530d9d1531ba942da48f1e33a8a1e6c09319c2a85322cc','12:1798100185963454571:1798103785958615558','{"combine": 1}','{"file_mb": 2000, "megapixels": 300, "pages": 20000, "timeout_s": null, "words_per_page": 100000}','0.1.0+618e57cdbc39',0,NULL,'[[3, "in/letter.pdf", "is not a PDF, nor a PNG, JPEG, WebP or TIFF image", "Check that it is the right file, and that its download succeeded"]]','[]','[]','letter');
INSERT INTO "inputs" VALUES(2,'off.pdf','../in','off','doubtful','388e4fb844afad1b0f0086e42ea882a1640b3426a528496fd41b417137796efb','1328:1798100185963454571:1798103785958615558','{"combine": 1}','{"file_mb": 2000, "megapixels": 300, "pages": 20000, "timeout_s": null, "words_per_page": 100000}','0.1.0+618e57cdbc39',0,1,'[]','["p001-t1: the total in row 6, column 3 is 1,922.75, but its column adds up to 1,722.75"]','[[".tables", "3334c99b288c5d1ef6bca28a3a8ff52e6c77fec840727afaea6d0fe02a542b9b", "388e4fb844afad1b0f0086e42ea882a1640b3426a528496fd41b417137796efb"]]','off');
INSERT INTO "inputs" VALUES(3,'2024/stock.pdf','../in','2024/stock','done','7aafb1026d031646cf6cb652dcedf4e743a2a432d7952d06b468e2ff6cff495e','1489:1798100185963454571:1798103785958615558','{"combine": 1}','{"file_mb": 2000, "megapixels": 300, "pages": 20000, "timeout_s": null, "words_per_page": 100000}','0.1.0+618e57cdbc39',0,2,'[]','[]','[[".tables", "aea91bd20db69629e40634464654b31eef93f7179c8e19059a6bbbb0fa420742", "7aafb1026d031646cf6cb652dcedf4e743a2a432d7952d06b468e2ff6cff495e"]]','2024/stock');
COMMIT;
PRAGMA user_version = 1;
