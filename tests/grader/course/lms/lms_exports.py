"""A simulated class, in files laid out as the LMSs document them."""

CANVAS = """\
Student,ID,SIS User ID,SIS Login ID,Section,Homework 2 (70),Homework 3 (71),Current Score
,,,,,Manual Posting,,
    Points Possible,,,,,10.00,50.00,(read only)
"Müller, Jörg",101,00123,jm_1,Statics,9.50,,95.00
"Doe, Jane",102,00456,jdoe,Statics,EX,EX,
"Doe, Jane",103,00789,jdoe2,Statics,7.00,3.00,70.00
"Student, Test",999,,f3a9,Statics,,,
"""

MOODLE = """\
Identifier,"Full name","Email address",Status,Grade,"Maximum Grade","Grade can be changed","Last modified (grade)"
"Participant 11","Jörg Müller",jm@example.org,Submitted,,100.00,Yes,-
"Participant 12","Jane Doe",jd@example.org,Submitted,,100.00,Yes,-
"Participant 13","Jane Doe",jd2@example.org,Submitted,,100.00,No,-
"""

MOODLE_GERMAN = """\
ID,"Vollständiger Name",E-Mail-Adresse,Status,Bewertung,Bestwertung,"Zuletzt geändert (Bewertung)"
Teilnehmer/in11,"Jörg Müller",jm@example.org,Abgegeben,,"100,00",-
Teilnehmer/in12,"Jane Doe",jd@example.org,Abgegeben,,"100,00",-
Teilnehmer/in13,"Jane Doe",jd2@example.org,Abgegeben,,"100,00",-
"""

PARTICIPANTS = """\
"First name","Last name","ID number","Email address",Groups
Jörg,Müller,00123,jm@example.org,
Jane,Doe,00456,jd@example.org,
Jane,Doe,00789,jd2@example.org,
"""

BLACKBOARD = """\
"Last Name","First Name","Username","Student ID","Total [Total Pts: up to 25 Score] |7","HW 3 [Total Pts: 25 Score] |8"
"Müller","Jörg","jm_1","00123","",""
"Doe","Jane","jdoe","00456","","Needs Grading"
"Doe","Jane","jdoe2","00789","",""
"""


def blackboard_xls(text=BLACKBOARD):
    return b"\xff\xfe" + text.replace('","', '"\t"').replace("\n", "\r\n").encode("utf-16-le")
