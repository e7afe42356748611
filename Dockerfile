FROM python:3.12-slim

WORKDIR /app
COPY pyproject.toml README.md ./
COPY engine engine
COPY webapp webapp
COPY static static
RUN pip install --no-cache-dir --disable-pip-version-check .

# nobody, by number, so that an orchestrator can verify that it is not root
USER 65534:65534
# The container's own address is of no use to a reader.
ENV ETCS_FIND_ADDRESS=false
EXPOSE 8050
HEALTHCHECK --interval=30s --timeout=5s --start-period=20s \
    CMD ["python", "-c", "import http.client as h; c = h.HTTPConnection('127.0.0.1', 8050); c.request('GET', '/healthz'); assert c.getresponse().status == 200"]
CMD ["etcs-curves", "--host", "0.0.0.0", "--port", "8050", "--no-browser"]
