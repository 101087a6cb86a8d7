"""Alembic runs this, on the connection that `Database.migrate` has locked."""

from alembic import context

from grader.service.storage.tables import Base

context.configure(
    connection=context.config.attributes["connection"], target_metadata=Base.metadata, render_as_batch=True
)
context.run_migrations()
